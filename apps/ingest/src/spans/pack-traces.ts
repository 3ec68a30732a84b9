/** An assembled trace on its way to the partition where its system's windows are summed. */
import type { MarkedEvent } from '@kneepoint/housekeeping';
import { splitBySystem, type AssembledTrace } from '@kneepoint/spans';
import { TERMINAL, type CalleeRow, type Call, type SpanFlaws } from '@kneepoint/trace';
import { bitIf, type Packer, type Unpacker } from './packing';

/** A larger trace goes in parts, so that no message is too large for a broker. */
const MOST_VISITS_A_PART = 500;

const HAS_ROOT = 1;
const PREVIEW = 2;

const INTERACTION = 1;
const HOUSEKEEPING = 2;
const SAMPLED = 4;
const FAILED = 8;
const HAS_CALLS = 16;
const MARKED = 32;

const BACKGROUND = 1;
const DATABASE = 2;
const WAITED = 4;

/** Its events are of one system. */
export interface TracePart extends AssembledTrace {
  part: number;
  /** The trace is still open, and this is how it stands. */
  isPreview: boolean;
}

export function partsOf(trace: AssembledTrace, isPreview: boolean): TracePart[] {
  const { id, settlesAt } = trace;
  const parts: TracePart[] = [];
  for (const { events } of splitBySystem(trace)) {
    let { hasRoot } = trace;
    for (const run of inRuns(events)) {
      parts.push({ id, events: run, settlesAt, hasRoot, part: parts.length, isPreview });
      hasRoot = false;
    }
  }
  return parts;
}

function inRuns(events: MarkedEvent[]): MarkedEvent[][] {
  const runs: MarkedEvent[][] = [];
  let from = 0;
  let visits = 0;
  events.forEach(({ calls }, index) => {
    if (visits >= MOST_VISITS_A_PART) {
      runs.push(events.slice(from, index));
      from = index;
      visits = 0;
    }
    visits += calls ? visitsIn(calls) : 1;
  });
  return from === 0 ? [events] : [...runs, events.slice(from)];
}

function visitsIn({ calls }: Call): number {
  let visits = 1;
  if (calls) for (const call of calls) visits += visitsIn(call);
  return visits;
}

export function packTrace(packer: Packer, { id, events, settlesAt, hasRoot, part, isPreview }: TracePart): void {
  packer.text(id);
  packer.number(settlesAt);
  packer.count(bitIf(hasRoot, HAS_ROOT) | bitIf(isPreview, PREVIEW));
  packer.count(part);
  packer.name(events[0]?.system);
  packer.count(events.length);
  for (const event of events) packEvent(packer, event);
}

export function unpackTrace(unpacker: Unpacker): TracePart {
  const id = unpacker.text();
  const settlesAt = unpacker.number();
  const bits = unpacker.count();
  const part = unpacker.count();
  const system = unpacker.text();
  const events: MarkedEvent[] = [];
  for (let count = unpacker.count(); count > 0; count--) events.push(unpackEvent(unpacker, system));
  return { id, events, settlesAt, hasRoot: (bits & HAS_ROOT) !== 0, part, isPreview: (bits & PREVIEW) !== 0 };
}

function packEvent(packer: Packer, event: MarkedEvent): void {
  const { housekeepingId, sampling, calls, spanCount } = event;
  packer.count(
    bitIf(event.kind === TERMINAL, INTERACTION) |
      bitIf(housekeepingId !== undefined, HOUSEKEEPING) |
      bitIf(sampling !== undefined, SAMPLED) |
      bitIf(event.failed, FAILED) |
      bitIf(calls, HAS_CALLS) |
      bitIf(spanCount !== undefined, MARKED),
  );
  packer.name(event.job);
  packer.name(event.station);
  packer.name(event.class);
  packer.number(event.arrive);
  packer.number(event.end);
  if (housekeepingId !== undefined) packer.name(housekeepingId);
  packer.name(event.runsOn);
  if (sampling !== undefined) packer.number(sampling);
  if (calls) packCall(packer, calls);
  if (spanCount === undefined) return;
  packer.count(spanCount);
  packCallees(packer, event.spanCallees ?? []);
  packer.name(event.spanFlaws && JSON.stringify(event.spanFlaws));
}

function unpackEvent(unpacker: Unpacker, system: string): MarkedEvent {
  const bits = unpacker.count();
  const event: MarkedEvent = {
    system,
    job: unpacker.text(),
    station: unpacker.text(),
    kind: bits & INTERACTION ? TERMINAL : 'service',
    class: unpacker.optionalText(),
    arrive: unpacker.number(),
    end: unpacker.number(),
  };
  if (bits & HOUSEKEEPING) event.housekeepingId = unpacker.text();
  const runsOn = unpacker.optionalText();
  if (runsOn !== undefined) event.runsOn = runsOn;
  if (bits & SAMPLED) event.sampling = unpacker.number();
  if (bits & FAILED) event.failed = true;
  if (bits & HAS_CALLS) event.calls = unpackCall(unpacker);
  if (!(bits & MARKED)) return event;
  event.spanCount = unpacker.count();
  const callees = unpacker.count();
  if (callees > 0) event.spanCallees = unpacker.list(callees, unpackCallee);
  const flaws = unpacker.optionalText();
  if (flaws !== undefined) event.spanFlaws = JSON.parse(flaws) as SpanFlaws;
  return event;
}

function packCall(packer: Packer, call: Call): void {
  const { wait, calls } = call;
  packer.count(bitIf(call.background, BACKGROUND) | bitIf(call.database, DATABASE) | bitIf(wait !== undefined, WAITED));
  packer.name(call.station);
  packer.name(call.operation);
  packer.number(call.from);
  packer.number(call.to);
  if (wait !== undefined) packer.number(wait);
  packer.count(calls?.length ?? 0);
  if (calls) for (const each of calls) packCall(packer, each);
}

function unpackCall(unpacker: Unpacker): Call {
  const bits = unpacker.count();
  const call: Call = {
    station: unpacker.text(),
    operation: unpacker.text(),
    from: unpacker.number(),
    to: unpacker.number(),
  };
  if (bits & WAITED) call.wait = unpacker.number();
  if (bits & DATABASE) call.database = true;
  if (bits & BACKGROUND) call.background = true;
  const count = unpacker.count();
  if (count > 0) call.calls = unpacker.list(count, unpackCall);
  return call;
}

function packCallees(packer: Packer, rows: readonly CalleeRow[]): void {
  packer.count(rows.length);
  for (const [callee, answered, unanswered] of rows) {
    packer.name(callee);
    packer.count(answered);
    packer.count(unanswered);
  }
}

function unpackCallee(unpacker: Unpacker): CalleeRow {
  return [unpacker.text(), unpacker.count(), unpacker.count()];
}
