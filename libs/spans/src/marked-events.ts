/** What one trace adds to a tally, put on its last event. Only what casts doubt on an answer is kept. */
import { TERMINAL, addSpanFlaws } from '@kneepoint/trace';
import type { MarkedEvent } from '@kneepoint/housekeeping';
import type { TracePiece } from './cut-trace';
import type { SpanOptions } from './span';
import type { SpanTally } from './tally';

type Assemble = (piece: TracePiece, options: SpanOptions, tally: SpanTally) => MarkedEvent[];

export function markedEvents(
  piece: TracePiece,
  options: SpanOptions,
  tally: SpanTally,
  assemble: Assemble,
): MarkedEvent[] {
  const { unfinished, unfinishedRoots, orphans, adopted, rootless, unnamed, withoutSystem, repeated } = tally;
  if (options.systemAttribute !== undefined) tally.withoutSystem += countWithoutSystem(piece);
  const events = assemble(piece, options, tally);
  const callees = tally.takeCallees();
  const last = lastThatStays(events);
  if (!last) return events;
  // An exporter's retry must change nothing.
  last.spanCount = piece.spanCount - (tally.repeated - repeated);
  if (callees) last.spanCallees = callees;

  const before = unfinished + orphans + unnamed + withoutSystem;
  if (tally.unfinished + tally.orphans + tally.unnamed + tally.withoutSystem === before) return events;
  // Where callers are known not to be traced, a trace is sound without its root.
  const expectsOrphans = options.orphanRoots === true;
  addSpanFlaws(last, {
    unfinished: tally.unfinished - unfinished,
    unfinishedRoots: tally.unfinishedRoots - unfinishedRoots,
    orphans: expectsOrphans ? tally.adopted - adopted : tally.orphans - orphans,
    adopted: tally.adopted - adopted,
    rootless: expectsOrphans ? 0 : tally.rootless - rootless,
    unnamed: tally.unnamed - unnamed,
    withoutSystem: tally.withoutSystem - withoutSystem,
  });
  return events;
}

function countWithoutSystem({ spans, spanCount }: TracePiece): number {
  let count = 0;
  for (const { system } of spans) if (system === undefined) count++;
  return Math.min(count, spanCount);
}

/** A health check's interaction is taken out further on, so one of its stays is moved to the end. */
function lastThatStays(events: MarkedEvent[]): MarkedEvent | undefined {
  const last = events.at(-1);
  if (last?.housekeepingId === undefined) return last;
  const stay = events.findLastIndex(({ kind }) => kind !== TERMINAL);
  if (stay >= 0) events.push(...events.splice(stay, 1));
  return events.at(-1);
}
