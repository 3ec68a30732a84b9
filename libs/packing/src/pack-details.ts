/** What only a trace's last events have: its tree of calls, and its counts of spans. */
import type { Call, CalleeRow, SpanFlaws, SpanMarks } from '@kneepoint/trace';
import { bitIf, type Packer } from './packer';
import type { Unpacker } from './unpacker';

const BACKGROUND = 1;
const DATABASE = 2;
const WAITED = 4;

export function packCall(packer: Packer, call: Call): void {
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

export function unpackCall(unpacker: Unpacker): Call {
  const bits = unpacker.count();
  // Every field is there from the start, since all that follows is slower on objects of many shapes.
  return {
    station: unpacker.text(),
    operation: unpacker.text(),
    from: unpacker.number(),
    to: unpacker.number(),
    wait: bits & WAITED ? unpacker.number() : undefined,
    database: (bits & DATABASE) !== 0 || undefined,
    background: (bits & BACKGROUND) !== 0 || undefined,
    calls: optionalList(unpacker, unpackCall),
  };
}

/** The caller must say for itself whether there is a `spanCount`. */
export function packMarks(packer: Packer, { spanCount = 0, spanCallees = [], spanFlaws }: SpanMarks): void {
  packer.count(spanCount);
  packer.count(spanCallees.length);
  for (const [callee, answered, unanswered] of spanCallees) {
    packer.name(callee);
    packer.count(answered);
    packer.count(unanswered);
  }
  packer.name(spanFlaws && JSON.stringify(spanFlaws));
}

export function unpackMarks(unpacker: Unpacker, target: SpanMarks): void {
  target.spanCount = unpacker.count();
  target.spanCallees = optionalList(unpacker, unpackCallee);
  const flaws = unpacker.optionalText();
  target.spanFlaws = flaws === undefined ? undefined : (JSON.parse(flaws) as SpanFlaws);
}

function unpackCallee(unpacker: Unpacker): CalleeRow {
  return [unpacker.text(), unpacker.count(), unpacker.count()];
}

function optionalList<Item>(unpacker: Unpacker, unpack: (unpacker: Unpacker) => Item): Item[] | undefined {
  const length = unpacker.count();
  return length > 0 ? unpacker.list(length, unpack) : undefined;
}
