/**
 * Follows each job of one system from window to window.
 *
 * A silent job may be thinking or may have left, and only its next interaction tells which. Guessing either way
 * miscounts users, so a window waits for the jobs it has not heard from. It gives up on one after twice the longest
 * cycle the system has shown, or the idle timeout if that is shorter: a fast system is not kept waiting for minutes.
 */
import { TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { insertOnce } from './job-events';
import { addSample, emptyMoments } from './moments';
import { restoreEvent, saveEvent, saveTime, type SavedEvent, type SavedTime } from './saved-state';
import { overlap, type Span } from './span';
import type { WindowSummary } from './summary';
import { TransitionCounts } from './transition-counts';

/** With fewer cycles than this, the longest says too little about the next. */
const CYCLES_TO_TRUST = 20;

/** Requests that overlap by less than this share of a response are a matter of clocks, not of concurrency. */
const CLOCK_SLACK = 0.1;

interface Session {
  /** The end of its latest interaction seen, or the arrival of its first event until it has one. */
  accountedUntil: number;
  lastHeard: number;
  /** The end of its latest interaction already summarised. */
  respondedAt: number;
  /** Its events that have not ended in a span already summarised, in the order they end. */
  events: TraceEvent[];
  /** Interactions that have not begun in one. */
  upcoming: TraceEvent[];
  lastStation: string;
}

export interface SavedSessions {
  sessions: (Pick<Session, 'accountedUntil' | 'lastHeard' | 'lastStation'> & {
    job: string;
    respondedAt: SavedTime;
    upcoming: SavedEvent[];
  })[];
  longestCycle: number;
  cycles: number;
}

type UserSums = Pick<WindowSummary, 'thinks' | 'waitingTime' | 'thinkingTime' | 'firstRequests' | 'joins' | 'overlaps'>;

export class Sessions {
  private readonly sessions = new Map<string, Session>();
  private longestCycle = 0;
  private cycles = 0;
  private awaited: Session | undefined;

  constructor(private readonly idleTimeout: number) {}

  /** Takes note of an event. Returns the earliest time it tells about, its think time included; nothing for a repeat. */
  hear(event: TraceEvent): number | undefined {
    const { job, arrive, end } = event;
    let session = this.sessions.get(job);
    if (!session) {
      session = {
        accountedUntil: arrive,
        lastHeard: end,
        respondedAt: -Infinity,
        events: [],
        upcoming: [],
        lastStation: TERMINAL,
      };
      this.sessions.set(job, session);
    }
    if (!insertOnce(session.events, event)) return undefined;
    session.lastHeard = Math.max(session.lastHeard, end);
    this.longestCycle = Math.max(this.longestCycle, end - arrive);
    if (event.kind !== TERMINAL) return arrive;

    const previous = session.upcoming.at(-1)?.end ?? session.respondedAt;
    session.upcoming.push(event);
    session.accountedUntil = Math.max(session.accountedUntil, end);
    if (arrive - previous > this.idleTimeout) return arrive;
    this.longestCycle = Math.max(this.longestCycle, end - previous);
    this.cycles++;
    return Math.min(arrive, previous);
  }

  /** Whether every job has shown what it was doing at `time`, or has been given up on. */
  settled(time: number, watermark: number): boolean {
    const givenUpBefore = watermark - this.patience();
    const isAwaited = ({ accountedUntil }: Session): boolean => accountedUntil < time && accountedUntil > givenUpBefore;
    if (this.awaited && isAwaited(this.awaited)) return false;

    // Remembering the job likely to take longest saves a scan of them all at every event.
    this.awaited = undefined;
    for (const session of this.sessions.values()) {
      if (isAwaited(session) && session.accountedUntil > (this.awaited?.accountedUntil ?? -Infinity)) {
        this.awaited = session;
      }
    }
    return this.awaited === undefined;
  }

  /** Counts each job's moves, up to its last event that ends before `time`. */
  countTransitions(time: number): WindowSummary['transitions'] {
    const counts = new TransitionCounts();
    for (const session of this.sessions.values()) {
      let completed = 0;
      for (const event of session.events) {
        if (event.end >= time) break;
        const station = event.kind === TERMINAL ? TERMINAL : event.station;
        counts.add(session.lastStation, station);
        session.lastStation = station;
        completed++;
      }
      session.events.splice(0, completed);
    }
    return counts.rows();
  }

  save(): SavedSessions {
    const sessions = [...this.sessions].map(
      ([job, { accountedUntil, lastHeard, respondedAt, upcoming, lastStation }]) => ({
        job,
        accountedUntil,
        lastHeard,
        respondedAt: saveTime(respondedAt),
        upcoming: upcoming.map(saveEvent),
        lastStation,
      }),
    );
    return { sessions, longestCycle: this.longestCycle, cycles: this.cycles };
  }

  /** `held` are the events not yet summarised, which are saved once, by the caller. */
  restore(system: string, saved: SavedSessions, held: readonly TraceEvent[]): void {
    [this.longestCycle, this.cycles] = [saved.longestCycle, saved.cycles];
    for (const { job, accountedUntil, lastHeard, respondedAt, upcoming, lastStation } of saved.sessions) {
      const interactions = upcoming.map((event) => restoreEvent(system, event));
      this.sessions.set(job, {
        accountedUntil,
        lastHeard,
        respondedAt: Number(respondedAt),
        events: [],
        upcoming: interactions,
        lastStation,
      });
    }
    for (const event of held) insertOnce(this.sessions.get(event.job)?.events ?? [], event);
  }

  /** Sums the users' time in a span, and forgets sessions that have ended. Spans must come in order. */
  summarize(span: Span, traceStart: number): UserSums {
    const sums = { thinks: emptyMoments(), waitingTime: 0, thinkingTime: 0, firstRequests: 0, joins: 0, overlaps: 0 };
    // Before this, a first request may come from a user who was simply thinking when the trace began.
    const joinsAfter = traceStart + this.patience();
    for (const [job, session] of this.sessions) {
      this.summarizeSession(session, span, joinsAfter, sums);
      if (session.lastHeard < span.to - this.idleTimeout) this.sessions.delete(job);
    }
    return sums;
  }

  private summarizeSession(session: Session, span: Span, joinsAfter: number, sums: UserSums): void {
    sums.waitingTime += overlap(span.from, session.respondedAt, span);
    let begun = 0;
    for (const { arrive, end } of session.upcoming.sort((left, right) => left.arrive - right.arrive)) {
      const gap = arrive - session.respondedAt;
      const continues = gap <= this.idleTimeout;
      if (continues) sums.thinkingTime += overlap(session.respondedAt, arrive, span);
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
  }

  private patience(): number {
    return this.cycles < CYCLES_TO_TRUST ? this.idleTimeout : Math.min(this.idleTimeout, 2 * this.longestCycle);
  }
}
