import type { Station, StationKind } from '@kneepoint/model';
import type { Random } from './random';

export interface Job {
  name: string;
  /** When its current interaction began. */
  requested: number;
  arrive: number;
  start: number;
  /** Its latest calendar entry; any earlier one is void. */
  ticket: number;
}

/** Books the end of a job's service, in place of any earlier booking. */
export type Schedule = (job: Job, time: number, station: SimulatedStation) => void;

/** First come, first served, with exponential service. */
export class SimulatedStation {
  readonly name: string;
  readonly kind: StationKind;
  private readonly servers: number;
  private readonly meanTimes: number[];
  private readonly waiting: Job[] = [];
  private inService = 0;
  private lastStarted: Job | undefined;

  constructor(
    { name, kind, servers = 1, serviceTime = 0, serviceTimes }: Station,
    private readonly random: Random,
    private readonly schedule: Schedule,
  ) {
    this.name = name;
    this.kind = servers === 'infinite' ? 'delay' : (kind ?? guessKind(name));
    this.servers = servers === 'infinite' ? Infinity : servers;
    this.meanTimes = serviceTimes ?? [serviceTime];
  }

  arrive(job: Job, now: number): void {
    job.arrive = now;
    if (this.inService < this.servers) {
      this.begin(job, now);
      return;
    }
    this.waiting.push(job);
    // The rate has changed. Exponential service has no memory, so what remains of it can be drawn afresh.
    if (this.lastStarted && this.waiting.length < this.meanTimes.length) this.book(this.lastStarted, now);
  }

  depart(now: number): void {
    this.inService--;
    const next = this.waiting.shift();
    if (next) this.begin(next, now);
  }

  private begin(job: Job, now: number): void {
    this.inService++;
    this.lastStarted = job;
    job.start = now;
    this.book(job, now);
  }

  private book(job: Job, now: number): void {
    const mean = this.meanTimes[Math.min(this.waiting.length, this.meanTimes.length - 1)] ?? 0;
    this.schedule(job, now + this.random.exponential(mean), this);
  }
}

function guessKind(name: string): StationKind {
  return (['cpu', 'disk', 'drum'] as const).find((kind) => name.toLowerCase().startsWith(kind)) ?? 'service';
}
