/** Follows each job through one span, and credits each interaction's work to its class and its user. */
import { PERSISTENT_SHARE } from '@kneepoint/priors';
import { TERMINAL } from '@kneepoint/trace';
import type { EventId, HeldEvents } from '../held-events';
import { HistogramTally } from '../histogram';
import { addSample, emptyMoments } from '../moments';
import { sampleOf } from '../sample';
import type { Span } from '../span';
import { NO_CLASS, type Breakdown, type ClassSummary, type Usage, type UserSummary } from './breakdown';
import { commonestClasses } from './merge-breakdown';
import { MoveTally } from './move-tally';
import { addToSpread, emptySpread } from './spread';
import { UsageTally } from './usage-tally';

/** Where a job has got to. It is plain data, and is saved as it stands. */
export interface Journey {
  lastStation: string;
  stationBefore: string;
  /** When it left the last station. */
  leftAt: number | null;
  /** Of the interaction under way. It is replaced, never changed. */
  usage: Usage[];
  /** Of the latest interaction. */
  respondedAt: number | null;
  className: string | null;
}

export function newJourney(): Journey {
  return {
    lastStation: TERMINAL,
    stationBefore: TERMINAL,
    leftAt: null,
    usage: [],
    respondedAt: null,
    className: null,
  };
}

export interface JobTraits {
  manner: ClassSummary['manner'];
  hasReturned: boolean;
}

interface ClassTally {
  totals: ClassSummary;
  usage: UsageTally;
  responses: HistogramTally;
}

export class JobTally {
  readonly moves: MoveTally;
  readonly responseTimes = emptySpread();
  private readonly classes: Record<ClassSummary['manner'], Map<string, ClassTally>> = {
    interactive: new Map(),
    batch: new Map(),
    silent: new Map(),
  };
  private readonly users: UserSummary[] = [];
  private readonly sampled = { count: 0, standFor: 0 };
  private readonly failures = { responses: emptyMoments(), times: new HistogramTally(), usage: new UsageTally() };
  /** Of the job being followed: its interaction under way, and those that it has completed. */
  private readonly underWay = new UsageTally();
  private readonly completed = new UsageTally();

  constructor(
    private readonly held: HeldEvents,
    private readonly span: Span,
    private readonly idleTimeout: number,
  ) {
    this.moves = new MoveTally(span);
  }

  /** `events` are the job's next, in the order they ended. */
  follow(job: string, journey: Journey, events: readonly EventId[], traits: JobTraits): void {
    const { moves, held, underWay, completed } = this;
    underWay.clear();
    completed.clear();
    for (const [station, visits, present, busy] of journey.usage)
      underWay.add(moves.numberOf(station), visits, present, busy);
    let interactions = 0;
    let before = moves.numberOf(journey.stationBefore);
    let from = moves.numberOf(journey.lastStation);
    let leftAt = journey.leftAt ?? NaN;
    let { stationBefore, lastStation } = journey;
    for (const id of events) {
      const label = held.label(id);
      const station = label.kind === TERMINAL ? TERMINAL : label.station;
      const to = moves.numberOf(station);
      moves.add(before, from, to, lastStation === TERMINAL ? held.arrive(id) : leftAt);
      before = from;
      from = to;
      leftAt = held.end(id);
      stationBefore = lastStation;
      lastStation = station;
      if (label.kind === TERMINAL) {
        this.complete(id, journey, traits);
        interactions++;
      } else underWay.add(to, 1, leftAt - held.arrive(id), leftAt - held.start(id) || 0);
    }
    journey.stationBefore = stationBefore;
    journey.lastStation = lastStation;
    journey.leftAt = leftAt;
    const isBatch =
      traits.manner === 'silent' && underWay.presentTime > PERSISTENT_SHARE * (this.span.to - this.span.from);
    if (isBatch) this.credit(this.classOf(held.label(events[0] ?? NaN).class, 'silent'));
    journey.usage = underWay.rows(moves);
    // A job that came once is a request, not a user.
    if (traits.hasReturned || isBatch) this.users.push({ job, interactions, usage: completed.rows(moves) });
  }

  rows(): Pick<Breakdown, 'classes' | 'users' | 'sampled' | 'failures'> {
    const classes: ClassSummary[] = [];
    for (const byName of Object.values(this.classes)) {
      for (const { totals, usage, responses } of byName.values()) {
        totals.responses = sampleOf(totals.responses, responses);
        totals.usage = usage.rows(this.moves);
        classes.push(totals);
      }
    }
    const { count, standFor } = this.sampled;
    const { responses, times, usage } = this.failures;
    return {
      classes: commonestClasses(classes),
      users: this.users,
      sampled: { count, standFor: Number.isFinite(standFor) ? standFor : 0 },
      ...(responses.count > 0 && {
        failures: { responses: sampleOf(responses, times), usage: usage.rows(this.moves) },
      }),
    };
  }

  private complete(id: EventId, journey: Journey, traits: JobTraits): void {
    const arrive = this.held.arrive(id);
    const end = this.held.end(id);
    const { class: className, sampling = 1, failed } = this.held.label(id);
    const tally = this.classOf(className, traits.manner);
    const { totals } = tally;
    addSample(totals.responses, end - arrive);
    tally.responses.add(end - arrive);
    addToSpread(this.responseTimes, 1, end);
    const gap = arrive - (journey.respondedAt ?? -Infinity);
    if (gap <= this.idleTimeout) addSample(totals.thinks, Math.max(0, gap));
    if (!traits.hasReturned) totals.oneOffs++;
    if (totals.name !== (journey.className ?? totals.name)) totals.switches++;
    if (sampling < 1) {
      this.sampled.count++;
      this.sampled.standFor += 1 / sampling;
    }
    if (failed) {
      addSample(this.failures.responses, end - arrive);
      this.failures.times.add(end - arrive);
      this.failures.usage.addInteraction(this.underWay);
    }
    journey.respondedAt = end;
    journey.className = totals.name;
    this.credit(tally);
  }

  private credit({ usage }: ClassTally): void {
    usage.addInteraction(this.underWay);
    this.completed.addInteraction(this.underWay);
    this.underWay.clear();
  }

  private classOf(name = NO_CLASS, manner: ClassSummary['manner']): ClassTally {
    let tally = this.classes[manner].get(name);
    if (!tally) {
      const totals = {
        name,
        manner,
        responses: emptyMoments(),
        thinks: emptyMoments(),
        oneOffs: 0,
        switches: 0,
        usage: [],
      };
      tally = { totals, usage: new UsageTally(), responses: new HistogramTally() };
      this.classes[manner].set(name, tally);
    }
    return tally;
  }
}
