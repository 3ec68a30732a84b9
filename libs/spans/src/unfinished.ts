import type { Span } from './span';
import type { SpanTally } from './tally';

const MOST_ANCESTORS_TRIED = 100;

/**
 * One trace's spans without those that never ended. Such a span's time is unknown, so it stays with its parent, which
 * also takes its children. Under a root that never ended they have no parent, and are load with no interaction.
 */
export function withoutUnfinished(spans: readonly Span[], tally: SpanTally): readonly Span[] {
  if (!spans.some(({ isUnfinished }) => isUnfinished)) return spans;
  const finished = spans.filter(({ isUnfinished }) => !isUnfinished);
  const finishedById = new Map(finished.map((span) => [span.spanId, span]));
  const unfinished = spans.filter(({ isUnfinished }) => isUnfinished);
  tally.unfinished += unfinished.length;
  if (unfinished.some(isRoot) && !finished.some(isRoot)) tally.unfinishedRoots++;

  // Zipkin may send one span in parts, of which only one has the times.
  const missing = unfinished.filter(({ spanId, parentId }) => parentId !== undefined && !finishedById.has(spanId));
  const parentIds = new Map(missing.map(({ spanId, parentId }) => [spanId, parentId]));
  return finished.map((span) => {
    let { parentId } = span;
    for (let tried = 0; tried < MOST_ANCESTORS_TRIED && parentIds.has(parentId ?? ''); tried++)
      parentId = parentIds.get(parentId ?? '');
    const parent = parentId === span.parentId ? undefined : finishedById.get(parentId ?? '');
    if (!parent) return span;
    // A call that is not waited for is the usual cause, and then what it set off may outlast the caller.
    return { ...span, parentId, isDetached: span.isDetached ?? span.end > parent.end };
  });
}

function isRoot({ parentId }: Span): boolean {
  return parentId === undefined;
}
