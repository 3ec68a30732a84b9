/** An assembled trace on its way to the partition where its system's windows are summed. */
import type { MarkedEvent } from '@kneepoint/housekeeping';
import { bitIf, packCall, packMarks, unpackCall, unpackMarks, type Packer, type Unpacker } from '@kneepoint/packing';
import { splitBySystem, type AssembledTrace } from '@kneepoint/spans';
import { TERMINAL, type Call } from '@kneepoint/trace';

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
const ENDS_JOB = 64;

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
      bitIf(event.endsJob, ENDS_JOB) |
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
  if (spanCount !== undefined) packMarks(packer, event);
}

function unpackEvent(unpacker: Unpacker, system: string): MarkedEvent {
  const bits = unpacker.count();
  // Every field is there from the start, since all that follows is slower on objects of many shapes.
  const event: MarkedEvent = {
    system,
    job: unpacker.text(),
    station: unpacker.text(),
    kind: bits & INTERACTION ? TERMINAL : 'service',
    class: unpacker.optionalText(),
    arrive: unpacker.number(),
    end: unpacker.number(),
    housekeepingId: bits & HOUSEKEEPING ? unpacker.text() : undefined,
    runsOn: unpacker.optionalText(),
    sampling: bits & SAMPLED ? unpacker.number() : undefined,
    failed: (bits & FAILED) !== 0 || undefined,
    calls: bits & HAS_CALLS ? unpackCall(unpacker) : undefined,
    spanCount: undefined,
    spanCallees: undefined,
    spanFlaws: undefined,
    endsJob: (bits & ENDS_JOB) !== 0 || undefined,
  };
  if (bits & MARKED) unpackMarks(unpacker, event);
  return event;
}
