/**
 * Follows each job of one system from window to window.
 *
 * A silent job may be thinking or may have left, and only its next interaction tells which. Guessing either way
 * miscounts users, so a window waits for the jobs it has not heard from. It gives up on one after twice the longest
 * cycle the system has shown, or the idle timeout if that is shorter: a fast system is not kept waiting for minutes.
 * A job that is known to be over is waited for only in place of requests that may still be running, and then forgotten.
 */
import { CLOCK_SLACK, CYCLES_TO_TRUST, NEWCOMERS_TO_TRUST, NO_THOUGHT, REQUESTS_TO_TRUST } from '@kneepoint/priors';
import { TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { newJourney, type JobTally, type Journey } from './breakdown/job-tally';
import { addStretch, emptySpread, type Spread } from './breakdown/spread';
import type { EventId, HeldEvents } from './held-events';
import { findInteractions, inOrderOfArrival, insertOnce } from './job-events';
import { addSample, emptyMoments } from './moments';
import { restoreEvent, saveEvent, saveTime, type SavedEvent, type SavedTime } from './saved-state';
import { overlap, type Span } from './span';
import type { WindowSummary } from './summary';

interface Session {
  /** The end of its latest interaction seen, or the arrival of its first event until it has one. */
  accountedUntil: number;
  lastHeard: number;
  /** The end of its latest interaction already summarised. */
  respondedAt: number;
  /** Its events that have not ended in a span already summarised, in the order they end. */
  events: EventId[];
  /** Interactions that have not begun in one. */
  upcoming: EventId[];
  interactions: number;
  /** Null until it has shown a gap. */
  hasThought: boolean | null;
  /** Its last event has come. */
  isOver: boolean;
  journey: Journey;
}

/** Earlier checkpoints lack the optional fields, and have `lastStation` in place of `journey`. */
export interface SavedSessions {
  sessions: (Pick<Session, 'accountedUntil' | 'lastHeard'> &
    Partial<Pick<Session, 'interactions' | 'hasThought' | 'isOver' | 'journey'>> & {
      lastStation?: string;
      job: string;
      respondedAt: SavedTime;
      upcoming: SavedEvent[];
    })[];
  longestCycle: number;
  cycles: number;
  newcomers?: number;
}

type UserSums = Pick<
  WindowSummary,
  'thinks' | 'waitingTime' | 'thinkingTime' | 'firstRequests' | 'joins' | 'overlaps'
> & { userTimes: Spread };

export class Sessions {
  private readonly sessions = new Map<string, Session>();
  private longestCycle = 0;
  private cycles = 0;
  private newcomers = 0;
  private awaited: Session | undefined;

  constructor(
    private readonly idleTimeout: number,
    private readonly held: HeldEvents,
  ) {}

  get size(): number {
    return this.sessions.size;
  }

  has(job: string): boolean {
    return this.sessions.has(job);
  }

  clear(): void {
    this.sessions.clear();
    this.awaited = undefined;
  }

  /** Takes note of an event. Returns the earliest time it tells about, its think time included; nothing for a repeat. */
  hear(event: TraceEvent, id: EventId): number | undefined {
    const { job, arrive, end } = event;
    let session = this.sessions.get(job);
    if (!session) {
      session = {
        accountedUntil: arrive,
        lastHeard: end,
        respondedAt: -Infinity,
        events: [],
        upcoming: [],
        interactions: 0,
        hasThought: null,
        isOver: false,
        journey: newJourney(),
      };
      this.sessions.set(job, session);
    }
    if (!insertOnce(session.events, id, this.held)) return undefined;
    session.lastHeard = Math.max(session.lastHeard, end);
    if (event.endsJob) session.isOver = true;
    this.longestCycle = Math.max(this.longestCycle, end - arrive);
    if (event.kind !== TERMINAL) return arrive;

    const latest = session.upcoming.at(-1);
    const previous = latest === undefined ? session.respondedAt : this.held.end(latest);
    session.upcoming.push(id);
    session.accountedUntil = Math.max(session.accountedUntil, end);
    if (session.interactions === 0) this.newcomers++;
    session.interactions++;
    if (arrive - previous > this.idleTimeout) return arrive;
    this.longestCycle = Math.max(this.longestCycle, end - previous);
    this.cycles++;
    return Math.min(arrive, previous);
  }

  /** Whether every job has shown what it was doing at `time`, or has been given up on. */
  settled(time: number, watermark: number, traceStart: number): boolean {
    const isSessionless = this.newcomers >= NEWCOMERS_TO_TRUST && watermark - traceStart > this.idleTimeout;
    const patience = this.patience(isSessionless);
    const patienceOnceOver = this.patience(isSessionless || this.newcomers >= REQUESTS_TO_TRUST);
    const { awaited } = this;
    if (awaited && timeToWait(awaited, time, watermark, awaited.isOver ? patienceOnceOver : patience) > 0) return false;

    // Remembering the job likely to take longest saves a scan of them all at every event.
    this.awaited = undefined;
    let longest = 0;
    for (const session of this.sessions.values()) {
      const wait = timeToWait(session, time, watermark, session.isOver ? patienceOnceOver : patience);
      if (wait <= longest) continue;
      longest = wait;
      this.awaited = session;
    }
    return this.awaited === undefined;
  }

  /** Hands over each job's events that end before `time`. The span must have been summarised first. */
  follow(time: number, tally: JobTally): void {
    for (const [job, session] of this.sessions) {
      const { events, journey, interactions, hasThought } = session;
      let ended = 0;
      while (ended < events.length && this.held.end(events[ended] ?? 0) < time) ended++;
      const completed = events.splice(0, ended);
      const neverThinks = interactions > 1 && hasThought === false;
      const manner = interactions === 0 ? 'silent' : neverThinks ? 'batch' : 'interactive';
      if (completed.length > 0) tally.follow(job, journey, completed, { manner, hasReturned: interactions > 1 });
      if (session.lastHeard < (session.isOver ? time : time - this.idleTimeout)) this.sessions.delete(job);
    }
  }

  save(system: string): SavedSessions {
    const sessions = [...this.sessions].map(([job, session]) => ({
      job,
      accountedUntil: session.accountedUntil,
      lastHeard: session.lastHeard,
      respondedAt: saveTime(session.respondedAt),
      upcoming: session.upcoming.map((id) => saveEvent(this.held.toEvent(id, system, job))),
      interactions: session.interactions,
      hasThought: session.hasThought,
      ...(session.isOver && { isOver: true }),
      journey: { ...session.journey },
    }));
    return { sessions, longestCycle: this.longestCycle, cycles: this.cycles, newcomers: this.newcomers };
  }

  /** Of each held event, until the next is heard. */
  jobsByEvent(): (id: EventId) => string {
    const { held } = this;
    const jobs = new Array<string>(held.extent).fill('');
    for (const [job, { events }] of this.sessions) for (const id of events) jobs[held.indexOf(id)] = job;
    return (id) => jobs[held.indexOf(id)] ?? '';
  }

  /** `held` are the events not yet summarised, which are saved once, by the caller. */
  restore(system: string, saved: SavedSessions, held: Iterable<{ job: string; id: EventId }>): void {
    this.longestCycle = saved.longestCycle;
    this.cycles = saved.cycles;
    this.newcomers = saved.newcomers ?? 0;
    for (const { job, lastStation = TERMINAL, journey, ...session } of saved.sessions) {
      this.sessions.set(job, {
        accountedUntil: session.accountedUntil,
        lastHeard: session.lastHeard,
        respondedAt: Number(session.respondedAt),
        events: [],
        upcoming: [],
        interactions: session.interactions ?? 2,
        hasThought: session.hasThought ?? null,
        isOver: session.isOver ?? false,
        journey: journey ? { ...journey } : { ...newJourney(), lastStation },
      });
    }
    for (const { job, id } of held) insertOnce(this.sessions.get(job)?.events ?? [], id, this.held);
    for (const { job, upcoming } of saved.sessions) {
      const session = this.sessions.get(job);
      const interactions = upcoming.map((event) => restoreEvent(system, event));
      if (session) session.upcoming = findInteractions(interactions, session.events, this.held);
    }
  }

  /** Sums the users' time in a span. Spans must come in order. */
  summarize(span: Span, traceStart: number): UserSums {
    const sums = {
      thinks: emptyMoments(),
      waitingTime: 0,
      thinkingTime: 0,
      firstRequests: 0,
      joins: 0,
      overlaps: 0,
      userTimes: emptySpread(),
    };
    // Before this, a first request may come from a user who was simply thinking when the trace began.
    const joinsAfter = traceStart + this.patience();
    for (const session of this.sessions.values()) this.summarizeSession(session, span, joinsAfter, sums);
    return sums;
  }

  private summarizeSession(session: Session, span: Span, joinsAfter: number, sums: UserSums): void {
    sums.waitingTime += overlap(span.from, session.respondedAt, span);
    // Its time as a user is one stretch for each unbroken run of interactions.
    let since = span.from;
    let until = session.respondedAt;

    let begun = 0;
    for (const id of inOrderOfArrival(session.upcoming, this.held)) {
      const arrive = this.held.arrive(id);
      const end = this.held.end(id);
      const gap = arrive - session.respondedAt;
      const continues = gap <= this.idleTimeout;
      if (continues) sums.thinkingTime += overlap(session.respondedAt, arrive, span);
      if (continues) session.hasThought ||= gap > NO_THOUGHT * (end - arrive);
      else {
        addStretch(sums.userTimes, Math.max(since, span.from), Math.min(until, span.to));
        since = arrive;
      }
      until = Math.max(until, end);
      if (arrive >= span.to) break;

      if (continues) addSample(sums.thinks, Math.max(0, gap));
      else sums.firstRequests++;
      if (!continues && arrive > joinsAfter) sums.joins++;
      if (-gap > CLOCK_SLACK * (end - arrive)) sums.overlaps++;
      sums.waitingTime += overlap(Math.max(arrive, session.respondedAt), end, span);
      session.respondedAt = Math.max(session.respondedAt, end);
      begun++;
    }
    session.upcoming.splice(0, begun);
    addStretch(sums.userTimes, Math.max(since, span.from), Math.min(until, span.to));
  }

  private patience(isSessionless = false): number {
    const isKnown = isSessionless || this.cycles >= CYCLES_TO_TRUST;
    return isKnown ? Math.min(this.idleTimeout, 2 * this.longestCycle) : this.idleTimeout;
  }
}

function timeToWait({ accountedUntil }: Session, time: number, watermark: number, patience: number): number {
  return accountedUntil < time ? accountedUntil - (watermark - patience) : 0;
}
