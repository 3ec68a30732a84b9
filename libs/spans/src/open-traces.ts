/**
 * Gathers a stream of spans into traces. Nothing marks a trace's last span, so a trace is assembled once the stream has
 * moved `traceWait` past it. Only the stream's own time is consulted, in microseconds.
 */
import type { MarkedEvent } from '@kneepoint/housekeeping';
import { addSpanFlaws, compareKeys } from '@kneepoint/trace';
import type { AssembledTrace } from './assembled-trace';
import { MOST_SPANS_A_TRACE, SECOND, type Span, type SpanOptions } from './span';
import { systemOfSpan } from './system-of-span';
import { SpanTally, type SavedTally } from './tally';
import { eventsOfTrace } from './trace-events';

/** These are multiples of `traceWait`. A root ends last, so a trace without one is likely to be still running. */
const WAITS_FOR_A_ROOT = 2;
const WAITS_AT_MOST = 10;
const WAITS_REMEMBERED = 4;

/** Room is made for many at once, since that takes a pass over everything held. */
export const SHARE_KEPT_WHEN_FULL = 0.75;

const MOST_SYSTEMS_WITH_LOSSES = 10_000;

export interface AssemblerOptions extends SpanOptions {
  /** In seconds. */
  traceWait: number;
  /** The most spans to hold, and likewise events and the ids of assembled traces. */
  spanLimit: number;
}

interface OpenTrace {
  spans: Span[];
  hasRoot: boolean;
  firstHeard: number;
  lastHeard: number;
  start: number;
  /** Of other traces of one of its systems. */
  lodged?: { system: string; losses: Losses };
}

interface PastTrace {
  at: number;
  hasRoot: boolean;
}

type Losses = Partial<Record<'late' | 'hurried' | 'oversized', number>>;

export type SavedTraces =
  | { id: string; open: OpenTrace }
  | { id: string; assembled: PastTrace }
  | { lateRoot: AssembledTrace }
  | { system: string; losses: Losses }
  | { tally: SavedTally };

export class OpenTraces {
  /** How many spans are in traces that are open. */
  size = 0;
  tally = new SpanTally();
  private readonly open = new Map<string, OpenTrace>();
  /** Without these, a straggler or a retry would be taken for a trace of its own. */
  private readonly past = new Map<string, PastTrace>();
  private lateRoots: AssembledTrace[] = [];
  /** By system. They go with its next trace, and so reach its results. */
  private readonly losses = new Map<string, Losses>();
  private readonly wait: number;

  constructor(private readonly options: AssemblerOptions) {
    this.wait = options.traceWait * SECOND;
  }

  /** `heard` is the stream's time when the span came. Returns false if that was too late. */
  add(span: Span, heard: number): boolean {
    const isRoot = span.parentId === undefined && !span.isUnfinished;
    let trace = this.open.get(span.traceId);
    if (!trace) {
      const past = this.past.get(span.traceId);
      if (past) {
        this.lose(span, 'late');
        if (isRoot && !past.hasRoot) this.keepResponse(span, heard);
        past.hasRoot ||= isRoot;
        return false;
      }
      trace = { spans: [], hasRoot: false, firstHeard: heard, lastHeard: heard, start: heard };
      this.open.set(span.traceId, trace);
    }
    if (trace.spans.length >= MOST_SPANS_A_TRACE) {
      this.lose(span, 'oversized');
      return true;
    }
    trace.spans.push(span);
    trace.hasRoot ||= isRoot;
    trace.firstHeard = Math.min(trace.firstHeard, heard);
    trace.lastHeard = Math.max(trace.lastHeard, heard);
    if (!span.isUnfinished) trace.start = Math.min(trace.start, span.start);
    this.size++;
    return true;
  }

  /** The traces that are due, now that all of the stream has been read up to `time`. */
  *assemble(time: number): Generator<AssembledTrace> {
    yield* this.lateRoots.splice(0);
    const due: OpenTrace[] = [];
    for (const trace of this.open.values()) if (this.dueAt(trace) <= time) due.push(trace);
    // Their events are then nearly in order, and cheap to sort.
    due.sort((left, right) => compareKeys(left.start, right.start));
    for (const trace of due) yield this.close(trace, time);
    this.forgetOld(time);
  }

  /** Assembles the oldest traces early, if those first heard by `heardBy` hold more spans than the limit. */
  *makeRoom(time: number, heardBy = Infinity): Generator<AssembledTrace> {
    const { spanLimit } = this.options;
    if (this.size <= spanLimit) return;
    const candidates = [...this.open.values()].filter(({ firstHeard }) => firstHeard <= heardBy);
    let held = candidates.reduce((sum, { spans }) => sum + spans.length, 0);
    if (held <= spanLimit) return;
    for (const trace of candidates.sort((left, right) => left.lastHeard - right.lastHeard)) {
      if (held <= SHARE_KEPT_WHEN_FULL * spanLimit) break;
      held -= trace.spans.length;
      if (trace.spans[0]) this.lose(trace.spans[0], 'hurried');
      yield this.close(trace, Math.max(time, trace.lastHeard));
    }
    this.forgetOld(time);
  }

  /** After `assemble(time)`: no event that is yet to come ends before this, unless its spans miss their wait. */
  horizon(time: number): number {
    let horizon = time - this.wait;
    for (const { start, firstHeard } of this.open.values())
      horizon = Math.min(horizon, Math.max(start, firstHeard - this.wait));
    return horizon;
  }

  /** The open traces as they stand, of those that `isWanted`. Nothing changes, so later spans still join them. */
  *preview(tally: SpanTally, isWanted: (trace: Readonly<OpenTrace>) => boolean): Generator<AssembledTrace> {
    yield* structuredClone(this.lateRoots);
    for (const [id, trace] of this.open) if (isWanted(trace)) yield this.eventsOf(id, trace, tally);
  }

  /**
   * When spans stop, no trace is assembled to carry the last losses. So they are given to traces that are still open.
   * Returns the earliest time at which one of those was last heard.
   */
  lodgeLosses(): number {
    let earliest = Infinity;
    for (const trace of this.open.values()) {
      if (this.losses.size === 0) break;
      const root = trace.spans.find(({ parentId }) => parentId === undefined);
      const system = systemOfSpan(root ?? {}, this.options);
      const losses = this.losses.get(system);
      if (!trace.hasRoot || trace.lodged || !losses) continue;
      trace.lodged = { system, losses };
      this.losses.delete(system);
      earliest = Math.min(earliest, trace.lastHeard);
    }
    return earliest;
  }

  /** What has been counted since the last call. */
  takeTally(): SpanTally {
    const { tally } = this;
    this.tally = new SpanTally();
    return tally;
  }

  *save(): Generator<SavedTraces> {
    for (const [id, open] of this.open) yield { id, open };
    for (const [id, assembled] of this.past) yield { id, assembled };
    for (const lateRoot of this.lateRoots) yield { lateRoot };
    for (const [system, losses] of this.losses) yield { system, losses };
    if (!this.tally.isEmpty) yield { tally: this.tally.save() };
  }

  restore(record: SavedTraces): void {
    if ('tally' in record) this.tally = SpanTally.restore(record.tally);
    else if ('lateRoot' in record) this.lateRoots.push(record.lateRoot);
    else if ('losses' in record) this.losses.set(record.system, record.losses);
    else if ('assembled' in record) this.past.set(record.id, record.assembled);
    else {
      this.open.set(record.id, record.open);
      this.size += record.open.spans.length;
    }
  }

  private forgetOld(time: number): void {
    for (const [id, { at }] of this.past) {
      if (this.past.size <= this.options.spanLimit && at > time - WAITS_REMEMBERED * this.wait) break;
      this.past.delete(id);
    }
  }

  private dueAt({ hasRoot, firstHeard, lastHeard }: OpenTrace): number {
    return Math.min(lastHeard + (hasRoot ? 1 : WAITS_FOR_A_ROOT) * this.wait, firstHeard + WAITS_AT_MOST * this.wait);
  }

  private close(trace: OpenTrace, at: number): AssembledTrace {
    const id = trace.spans[0]?.traceId ?? '';
    this.open.delete(id);
    this.past.set(id, { at, hasRoot: trace.hasRoot || this.options.orphanRoots === true });
    this.size -= trace.spans.length;
    const assembled = this.eventsOf(id, trace, this.tally);
    if (this.losses.size > 0) attachLosses(assembled.events, this.losses);
    return assembled;
  }

  private eventsOf(id: string, { spans, hasRoot, firstHeard, lodged }: OpenTrace, tally: SpanTally): AssembledTrace {
    const events = eventsOfTrace(spans, this.options, tally);
    if (lodged) attachLosses(events, new Map([[lodged.system, lodged.losses]]));
    return { id, events, settlesAt: this.settlingTime(events, firstHeard), hasRoot };
  }

  private settlingTime(events: readonly MarkedEvent[], firstHeard: number): number {
    let time = firstHeard - this.wait;
    // Rounded up, since a time in seconds is not exact.
    for (const { end } of events) time = Math.max(time, Math.ceil(end * SECOND) + 1);
    return time;
  }

  /** A late root's response time is still true. Its own time is not, with its children gone. */
  private keepResponse(root: Span, heard: number): void {
    const interaction = eventsOfTrace([root], this.options, new SpanTally()).at(-1);
    if (!interaction) return;
    const events = [{ ...interaction, calls: undefined }];
    const settlesAt = this.settlingTime(events, heard);
    this.lateRoots.push({ id: `${root.traceId}/root`, events, settlesAt, hasRoot: false });
  }

  private lose(span: Span, cause: keyof Losses): void {
    this.tally[cause]++;
    const system = systemOfSpan(span, this.options);
    const losses = this.losses.get(system) ?? {};
    losses[cause] = (losses[cause] ?? 0) + 1;
    if (this.losses.size < MOST_SYSTEMS_WITH_LOSSES) this.losses.set(system, losses);
  }
}

/** Each system's go to the first event that can carry them, and are then taken from the map. */
function attachLosses(events: readonly MarkedEvent[], bySystem: Map<string, Losses>): void {
  for (const event of events) {
    if (event.spanCount === undefined) continue;
    const losses = bySystem.get(event.system);
    if (losses) addSpanFlaws(event, losses);
    bySystem.delete(event.system);
  }
}
