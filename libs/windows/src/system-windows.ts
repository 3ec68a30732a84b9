/**
 * Cuts one system's events into windows.
 *
 * Assumes events come in roughly the order of `end`. They are held until the watermark (the newest `end` less the
 * allowed lateness) has passed a window and its sessions have settled, and only then sorted and summed, so disorder
 * within that time changes nothing. Only event time is consulted: the same events give the same summaries whether
 * they come from a file or from Kafka.
 */
import { TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { endOfLastSecond, measureClock } from './breakdown/clock';
import { JobTally } from './breakdown/job-tally';
import { SLICE_SECONDS, measurePaces } from './breakdown/paces';
import { measurePaging } from './breakdown/paging';
import { addStretch, emptySpread } from './breakdown/spread';
import { Folding } from './folding';
import { HeldEvents, type EventId } from './held-events';
import { A_DAY, JumpGuard, type SavedJumpGuard } from './jump-guard';
import { Labels, type Label } from './labels';
import { addSample, emptyMoments } from './moments';
import type { WindowOptions } from './options';
import { reportOverLimit, type Limit } from './over-limit';
import { packPiece } from './pack-piece';
import { sumPiece, type HandOver } from './piece';
import { restoreEvent, saveEvent, saveTime, type SavedEvent, type SavedTime } from './saved-state';
import { releaseScratch } from './scratch';
import { Sessions, type SavedSessions } from './sessions';
import { addSkipped, noneSkipped, type Skipped } from './skipped';
import { alignedWindow, type Span } from './span';
import { SUMMARY_VERSION, type WindowSummary } from './summary';

const MOST_WINDOWS_A_STAY = 100_000;

export interface SavedSystem {
  system: string;
  times: SavedTime[];
  held: SavedEvent[];
  heldAfterLastCut: number;
  folded: WindowSummary | undefined;
  skipped: Skipped;
  sessions: SavedSessions;
  guard: SavedJumpGuard;
}

export class SystemWindows {
  private readonly sessions: Sessions;
  private readonly guard: JumpGuard;
  /** Remembered, because it is wanted at every event. */
  private open: Span | undefined;
  private skipped = noneSkipped();
  private readonly held = new HeldEvents();
  private earliestHeld = Infinity;
  private traceStart = Infinity;
  private traceEnd = -Infinity;
  /** Everything before this time has been summed. */
  private horizon = -Infinity;
  private readonly folding: Folding;
  /** The start of the open window once a part of it has been cut, and when to cut some more. */
  private foldedFrom: number | undefined;
  private foldAt = Infinity;
  private heldAfterLastCut = 0;
  private readonly labels = new Labels();

  constructor(
    private readonly system: string,
    private readonly options: WindowOptions,
    emit: (summary: WindowSummary) => void,
    private readonly handOver?: HandOver,
  ) {
    this.folding = new Folding(options.mostUsers, emit);
    this.sessions = new Sessions(options.idleTimeout, this.held);
    const leap = options.lateness + (options.length === 'all' ? A_DAY : options.length);
    this.guard = new JumpGuard(
      leap,
      (event) => this.accept(event),
      () => this.skipped.wild++,
    );
  }

  countMalformed(): void {
    this.skipped.malformed++;
  }

  add(event: TraceEvent): void {
    this.guard.add(event);
  }

  /** Goes on with the pieces that were handed over and have their sums by now. */
  takeSums(): void {
    this.folding.foldWhatIsSummed();
  }

  /** Closes every open window. Returns what was skipped if there is no window left to carry the count. */
  finish(): Skipped {
    this.guard.finish();
    while (this.held.count > 0) {
      const window = this.openWindow();
      this.cut(window, window.to, true);
    }
    return addSkipped(this.folding.skipped, this.skipped);
  }

  save(): SavedSystem {
    const { system, folding, heldAfterLastCut } = this;
    if (folding.isWaiting) throw new Error('Windows cannot be saved while a piece of them is being summed elsewhere');
    return {
      system,
      times: [this.earliestHeld, this.traceStart, this.traceEnd, this.horizon, this.foldAt].map(saveTime),
      held: this.sessions.heldEvents(system).map(saveEvent),
      heldAfterLastCut,
      folded: folding.folded,
      skipped: addSkipped(folding.skipped, this.skipped),
      sessions: this.sessions.save(system),
      guard: this.guard.save(),
    };
  }

  restore(saved: SavedSystem): this {
    const [earliestHeld, traceStart, traceEnd, horizon, foldAt] = saved.times;
    this.earliestHeld = Number(earliestHeld);
    this.traceStart = Number(traceStart);
    this.traceEnd = Number(traceEnd);
    this.horizon = Number(horizon);
    this.foldAt = Number(foldAt);
    const held = saved.held.map((each) => {
      const event = restoreEvent(this.system, each);
      return { job: event.job, id: this.held.add(event, this.labels.of(event, Infinity) ?? event) };
    });
    this.heldAfterLastCut = saved.heldAfterLastCut;
    this.folding.folded = saved.folded;
    this.foldedFrom = saved.folded?.start;
    this.skipped = { ...saved.skipped };
    this.sessions.restore(this.system, saved.sessions, held);
    this.guard.restore(this.system, saved.guard);
    return this;
  }

  private accept(event: TraceEvent): void {
    const { length } = this.options;
    if (event.end < this.horizon) this.skipped.late++;
    else if (length !== 'all' && event.end - event.arrive > MOST_WINDOWS_A_STAY * length) this.skipped.wild++;
    else this.admit(event);
  }

  private admit(event: TraceEvent): void {
    const { limits } = this.options;
    const label = this.labels.of(event, limits.stations);
    if (!label) this.refuse(event, 'stations');
    else if (this.held.count >= limits.events) this.refuse(event, 'events');
    else if (this.sessions.size >= limits.jobs && !this.sessions.has(event.job)) this.refuse(event, 'jobs');
    else this.hold(event, label);
  }

  /** Time moves on all the same, so that windows close and make room. */
  private refuse(event: TraceEvent, limit: Limit): void {
    reportOverLimit(limit, event, this.options);
    this.skipped.excess = (this.skipped.excess ?? 0) + 1;
    this.traceEnd = Math.max(this.traceEnd, event.end);
    this.cutWhatIsSettled();
    // With nothing held, no window will close to let the old jobs go.
    if (limit === 'jobs' && this.held.count === 0) this.sessions.clear();
  }

  /** A live system's stations may come and go for ever, so there only those of open windows count. */
  private recountStations(): void {
    const open = Array.from(this.held.begunBefore(Infinity), (id) => this.held.label(id).station);
    this.labels.keepOnly(new Set(open));
  }

  private hold(event: TraceEvent, label: Label): void {
    const since = this.sessions.hear(event, this.held.add(event, label));
    if (since === undefined) {
      this.held.undoAdd();
      this.skipped.duplicate++;
      return;
    }
    if (since < this.horizon) this.skipped.clipped++;
    if (event.end > this.traceEnd) this.traceEnd = event.end;
    if (event.arrive < this.earliestHeld) {
      this.earliestHeld = event.arrive;
      if (this.horizon === -Infinity) this.traceStart = event.arrive;
      this.open = undefined;
    }
    this.cutWhatIsSettled();
  }

  private cutWhatIsSettled(): void {
    const watermark = this.traceEnd - this.options.lateness;
    const isCrowded = this.held.count >= this.heldAfterLastCut + this.options.foldEvery;
    if (isCrowded && this.foldAt === Infinity && watermark > Math.max(this.horizon, this.traceStart)) {
      // A slice of the paces is cut in two only if it alone holds too much.
      const sliceStart = Math.floor(watermark / SLICE_SECONDS) * SLICE_SECONDS;
      this.foldAt = sliceStart > Math.max(this.horizon, this.traceStart) ? sliceStart : watermark;
    }
    for (;;) {
      this.open ??= this.openWindow();
      const window = this.open;
      const time = this.foldAt > window.from ? Math.min(window.to, this.foldAt) : window.to;
      if (time > watermark || !this.sessions.settled(time, watermark, this.traceStart)) return;
      this.cut(window, time, false);
    }
  }

  /** The earliest window that can hold anything, so that a long silence costs nothing. */
  private openWindow(): Span {
    const { length, idleTimeout } = this.options;
    if (length === 'all') return { from: -Infinity, to: Infinity };
    const earliest = this.foldedFrom ?? Math.max(this.horizon, this.traceStart, this.earliestHeld - idleTimeout);
    return alignedWindow(earliest, length);
  }

  private cut(window: Span, time: number, hasEnded: boolean): void {
    const span = { from: Math.max(window.from, this.horizon, this.traceStart), to: time };
    releaseScratch();
    const begun = this.held.begunBefore(time);
    const summary = this.summarize(window, span, begun, hasEnded);
    const piece = { held: this.held, begun, span, options: this.options };
    const awaited = this.handOver?.(begun.length, () => packPiece(piece)) ?? { sums: sumPiece(piece) };
    const isLast = time >= window.to;
    this.folding.add({ summary, piece: awaited, skipped: isLast ? this.skipped : undefined });

    this.earliestHeld = this.held.dropEndedBefore(time);
    this.heldAfterLastCut = this.held.count;
    this.horizon = time;
    this.foldAt = Infinity;
    this.foldedFrom = isLast ? undefined : window.from;
    this.open = undefined;
    if (!isLast) return;

    this.skipped = noneSkipped();
    if (this.options.onOverLimit && this.labels.stationCount >= this.options.limits.stations) this.recountStations();
  }

  /** All but the sums of the piece. */
  private summarize(window: Span, span: Span, begun: Int32Array, hasEnded: boolean): WindowSummary {
    const interactions = interactionsAmong(this.held, begun);
    const completed = interactions.filter((id) => this.held.end(id) < span.to);
    const responses = emptyMoments();
    for (const id of completed) addSample(responses, this.held.end(id) - this.held.arrive(id));
    const clock = measureClock(this.held, completed, responses.mean);
    const traceEnd = this.labels.stationCount === 0 ? endOfLastSecond(this.traceEnd, clock) : this.traceEnd;
    const coveredUntil = Math.min(span.to, traceEnd);
    const users = this.sessions.summarize(span, this.traceStart);
    const tally = new JobTally(this.held, { from: span.from, to: coveredUntil }, this.options.idleTimeout);
    this.sessions.follow(span.to, tally);
    const { transitions, routes, successions } = tally.moves.rows();
    const covered = addStretch(emptySpread(), span.from, coveredUntil);
    const { classes, users: heaviest, sampled, failures } = tally.rows();
    const isWholeTrace = this.options.length === 'all';
    return {
      version: SUMMARY_VERSION,
      system: this.system,
      start: isWholeTrace ? this.traceStart : window.from,
      end: isWholeTrace ? coveredUntil : window.to,
      duration: coveredUntil - span.from,
      sinceTraceStart: span.from - this.traceStart,
      untilTraceEnd: hasEnded ? traceEnd - coveredUntil : null,
      responses,
      thinks: users.thinks,
      waitingTime: users.waitingTime,
      thinkingTime: users.thinkingTime,
      firstRequests: users.firstRequests,
      joins: users.joins,
      overlaps: users.overlaps,
      stations: [],
      transitions,
      skipped: noneSkipped(),
      detail: {
        classes,
        users: heaviest,
        sampled,
        routes,
        successions,
        departures: [],
        timing: { covered, responses: tally.responseTimes, users: users.userTimes },
        paging: measurePaging(this.held, begun, span),
        ...(failures && { failures }),
        paces: measurePaces(this.held, interactions, { from: span.from, to: coveredUntil }, span.to),
        clock,
      },
    };
  }
}

function interactionsAmong(held: HeldEvents, events: Int32Array): EventId[] {
  const interactions: EventId[] = [];
  for (let index = 0; index < events.length; index++) {
    const id = events[index] ?? 0;
    if (held.label(id).kind === TERMINAL) interactions.push(id);
  }
  return interactions;
}
