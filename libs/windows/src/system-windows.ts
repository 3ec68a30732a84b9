/**
 * Cuts one system's events into windows.
 *
 * Assumes events come in roughly the order of `end`. They are held until the watermark (the newest `end` less the
 * allowed lateness) has passed a window and its sessions have settled, and only then sorted and summed, so disorder
 * within that time changes nothing. Only event time is consulted: the same events give the same summaries whether
 * they come from a file or from Kafka.
 */
import type { TraceEvent } from '@kneepoint/trace';
import { SLICE_SECONDS } from './breakdown/paces';
import { Folding } from './folding';
import { HeldEvents, type EventId } from './held-events';
import { A_DAY, JumpGuard, type SavedJumpGuard } from './jump-guard';
import { Labels, type Label } from './labels';
import type { WindowOptions } from './options';
import { reportOverLimit, type Limit } from './over-limit';
import { packPiece, sumPiece, type HandOver } from './piece';
import { savePacked, savePlain, savedEvents } from './save-held';
import { saveTime, type SavedEvent, type SavedTime } from './saved-state';
import { releaseScratch } from './scratch';
import { Sessions, type SavedSessions } from './sessions';
import { addSkipped, noneSkipped, type Skipped } from './skipped';
import { alignedWindow, type Span } from './span';
import { summarizePart } from './summarize-part';
import type { WindowSummary } from './summary';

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

/** `saved.held` is empty if the events are packed. */
export interface PackedSystem {
  saved: SavedSystem;
  packed: Uint8Array[];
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

  get size(): number {
    return Math.max(this.held.count, this.sessions.size);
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

  /** Its events are packed if there are more than `mostPlain`. */
  save(mostPlain: number): PackedSystem {
    const { system, held, folding, heldAfterLastCut } = this;
    if (folding.isWaiting) throw new Error('Windows cannot be saved while a piece of them is being summed elsewhere');
    const jobOf = this.sessions.jobsByEvent();
    const isPlain = held.count <= mostPlain;
    const saved = {
      system,
      times: [this.earliestHeld, this.traceStart, this.traceEnd, this.horizon, this.foldAt].map(saveTime),
      held: isPlain ? savePlain(held, system, jobOf) : [],
      heldAfterLastCut,
      folded: folding.folded,
      skipped: addSkipped(folding.skipped, this.skipped),
      sessions: this.sessions.save(system),
      guard: this.guard.save(),
    };
    return { saved, packed: isPlain ? [] : savePacked(held, jobOf) };
  }

  restore({ saved, packed }: PackedSystem): this {
    const [earliestHeld, traceStart, traceEnd, horizon, foldAt] = saved.times;
    this.earliestHeld = Number(earliestHeld);
    this.traceStart = Number(traceStart);
    this.traceEnd = Number(traceEnd);
    this.horizon = Number(horizon);
    this.foldAt = Number(foldAt);
    this.heldAfterLastCut = saved.heldAfterLastCut;
    this.folding.folded = saved.folded;
    this.foldedFrom = saved.folded?.start;
    this.skipped = { ...saved.skipped };
    this.sessions.restore(this.system, saved.sessions, this.holdAgain(savedEvents(this.system, saved.held, packed)));
    this.guard.restore(this.system, saved.guard);
    return this;
  }

  private *holdAgain(events: Iterable<TraceEvent>): Generator<{ job: string; id: EventId }> {
    for (const event of events)
      yield { job: event.job, id: this.held.add(event, this.labels.of(event, Infinity) ?? event) };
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
    const { system, held, sessions, options, traceStart, traceEnd } = this;
    const piece = { held, begun, span, options };
    const trace = { start: traceStart, end: traceEnd, hasEnded, hasStations: this.labels.stationCount > 0 };
    const summary = summarizePart(piece, { system, window, sessions, trace, options });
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
}
