/**
 * Assembles spans as they are read, on the guess that they come nearly in order, as exporters write them.
 *
 * A trace is assembled once nothing has been heard of it for a while, and its events are given once every open trace
 * began after they ended. The guess is checked: for as long as `isInOrder` holds, the events are exactly those that
 * sorting all the spans would give, in the same order.
 */
import { sortNearly, type TraceEvent } from '@kneepoint/trace';
import { EventQueue } from './event-queue';
import { Fingerprints } from './fingerprints';
import { MOST_SPANS_A_TRACE, SECOND, type Span } from './span';

export interface Patience {
  /** A trace with a root is due once it has been silent for both the spans and the seconds of any one of these. */
  waits: { spans: number; seconds: number }[];
  /** Any trace is due after this many spans. */
  most: number;
}

/** A browser's spans can come minutes late. Where that many would not fit, there is still time for an exporter's batch. */
export const USUAL_PATIENCE: Patience = {
  waits: [
    { spans: 20_000, seconds: 300 },
    { spans: 100_000, seconds: 30 },
  ],
  most: 300_000,
};

/** Looking for what is due takes a pass over all that is held, so it is done once this share of that has been added. */
const SHARE_BETWEEN_PASSES = 0.2;

/** A trace that never falls silent holds back every event. They may be this many times the most spans. */
const MOST_EVENTS_A_SPAN = 2;

/** Traces are assembled a few at a time, since events that live only briefly cost the garbage collector next to nothing. */
const EVENTS_A_TURN = 1000;

interface OpenTrace {
  id: string;
  spans: Span[];
  /** The file that they came from, and the exceptions. */
  firstFile: number;
  otherFiles: Map<Span, number> | undefined;
  hasRoot: boolean;
  /** How many spans had been added by its latest. */
  lastHeard: number;
  start: number;
  end: number;
}

export class RollingAssembly {
  isInOrder = true;
  added = 0;
  private readonly open = new Map<string, OpenTrace>();
  private readonly seen = new Fingerprints();
  private readonly held = new EventQueue();
  /** A trace's spans often come together. */
  private latest: OpenTrace | undefined;
  private spansHeld = 0;
  private nextPass: number;
  /** The end of the latest span, not of the newest, so that one wild time misleads for only a moment. */
  private now = 0;
  /** In seconds, the end of the last event given. */
  private givenUntil = -Infinity;

  constructor(
    private readonly eventsOf: (trace: readonly Span[]) => TraceEvent[],
    private readonly patience = USUAL_PATIENCE,
  ) {
    this.nextPass = Math.min(...patience.waits.map(({ spans }) => spans));
  }

  get hasGiven(): boolean {
    return this.givenUntil > -Infinity;
  }

  /** `file` is the place of its file among those given. */
  add(span: Span, file: number): void {
    const { traceId } = span;
    const trace = this.latest?.id === traceId ? this.latest : (this.open.get(traceId) ?? this.begin(traceId, file));
    this.latest = trace;
    trace.spans.push(span);
    if (file !== trace.firstFile) trace.otherFiles = (trace.otherFiles ?? new Map<Span, number>()).set(span, file);
    // One copy of the id does for them all.
    span.traceId = trace.id;
    trace.hasRoot ||= span.parentId === undefined;
    trace.lastHeard = this.added;
    this.added++;
    this.spansHeld++;
    if (trace.spans.length > MOST_SPANS_A_TRACE) this.isInOrder = false;
    if (span.isUnfinished) return;
    trace.start = Math.min(trace.start, span.start);
    trace.end = Math.max(trace.end, span.end);
    this.now = span.end;
  }

  /** The events that seem settled, in order. Those that end at one instant are in one batch. */
  *take(): Generator<TraceEvent[]> {
    if (this.added < this.nextPass) return;
    const due: OpenTrace[] = [];
    let horizon = this.now;
    for (const trace of this.open.values()) {
      if (this.isDue(trace)) due.push(trace);
      else horizon = Math.min(horizon, trace.start);
    }
    yield* this.assembleInTurns(due, horizon);
    if (this.held.size > MOST_EVENTS_A_SPAN * this.patience.most) this.isInOrder = false;
    this.nextPass = this.added + SHARE_BETWEEN_PASSES * Math.max(this.spansHeld, this.held.size);
  }

  /** All the rest. */
  finish(): Generator<TraceEvent[]> {
    return this.assembleInTurns([...this.open.values()], Infinity);
  }

  private begin(id: string, firstFile: number): OpenTrace {
    if (!this.seen.add(id)) this.isInOrder = false;
    const trace = {
      id,
      spans: [],
      firstFile,
      otherFiles: undefined,
      hasRoot: false,
      lastHeard: 0,
      start: Infinity,
      end: -Infinity,
    };
    this.open.set(id, trace);
    return trace;
  }

  private isDue({ lastHeard, hasRoot, end }: OpenTrace): boolean {
    const { waits, most } = this.patience;
    const silence = this.added - lastHeard;
    if (silence > most) return true;
    if (!hasRoot) return false;
    for (const { spans, seconds } of waits) if (silence > spans && this.now - end > seconds * SECOND) return true;
    return false;
  }

  /** No other open trace began before `horizon`. */
  private *assembleInTurns(due: OpenTrace[], horizon: number): Generator<TraceEvent[]> {
    this.latest = undefined;
    // A turn looks at all that is left from the last, so it waits for as many again.
    let enough = 2 * this.held.size + EVENTS_A_TURN;
    for (const trace of sortNearly(due, byStart)) {
      if (this.held.size >= enough) {
        yield this.takeEndedBefore(Math.min(horizon, trace.start));
        enough = 2 * this.held.size + EVENTS_A_TURN;
      }
      this.assemble(trace);
    }
    yield this.takeEndedBefore(horizon);
  }

  private assemble(trace: OpenTrace): void {
    for (const event of this.eventsOf(inOrderOfFiles(trace))) {
      if (event.end <= this.givenUntil) this.isInOrder = false;
      this.held.add(event, trace.id);
    }
    this.open.delete(trace.id);
    this.spansHeld -= trace.spans.length;
  }

  private takeEndedBefore(time: number): TraceEvent[] {
    const events = this.held.takeEndedBefore(time / SECOND);
    this.givenUntil = events.at(-1)?.end ?? this.givenUntil;
    return events;
  }
}

function byStart(left: OpenTrace, right: OpenTrace): number {
  return left.start < right.start ? -1 : Number(left.start > right.start);
}

/** Of a span that is repeated with a difference, the copy in the first file counts. */
function inOrderOfFiles({ spans, firstFile, otherFiles }: OpenTrace): Span[] {
  if (!otherFiles) return spans;
  const fileOf = (span: Span): number => otherFiles.get(span) ?? firstFile;
  return sortNearly(spans, (left, right) => fileOf(left) - fileOf(right));
}
