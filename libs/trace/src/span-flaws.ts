/** What the last event of a trace says of the spans that it was made from, so that doubts about them reach results. */
import * as z from 'zod';
import { LIMITS } from './limits';

export const SPAN_FLAWS = [
  /** Spans that had not ended, and traces whose root was among them. */
  'unfinished',
  'unfinishedRoots',
  /** Spans whose parent is missing, and those of them that were given another. */
  'orphans',
  'adopted',
  /** Traces with no root. */
  'rootless',
  /** Spans that name no service, or lack the attribute that names their system. */
  'unnamed',
  'withoutSystem',
  /** Spans past the most that a trace may have, or that came after it was assembled. */
  'oversized',
  'late',
  /** Traces that were assembled early to save memory. */
  'hurried',
] as const;

export type SpanFlaws = Partial<Record<(typeof SPAN_FLAWS)[number], number | undefined>>;

/** One trace cannot tell a lost answer from a callee that emits no spans. Many together can. */
export type CalleeRow = [callee: string, answered: number, unanswered: number];

export interface SpanMarks {
  /** The spans in the trace, or in this system's part of it, without repeats. */
  spanCount?: number | undefined;
  /** Absent from a sound trace. */
  spanFlaws?: SpanFlaws | undefined;
  spanCallees?: CalleeRow[] | undefined;
}

const count = z.int().min(0);

export const spanFlawsSchema: z.ZodType<SpanFlaws> = z.object(
  Object.fromEntries(SPAN_FLAWS.map((flaw) => [flaw, count.optional()])),
);

export const calleeRowsSchema: z.ZodType<CalleeRow[]> = z.array(z.tuple([z.string().max(LIMITS.name), count, count]));

/** Nothing is refused, since a trace may have a field of one of these names that means something else. */
export const spanMarkSchemas = {
  spanCount: count.optional().catch(undefined),
  spanFlaws: spanFlawsSchema.optional().catch(undefined),
  spanCallees: calleeRowsSchema.optional().catch(undefined),
};

export function hasSpanMarks({
  spanCount,
  spanFlaws,
  spanCallees,
}: Partial<Record<keyof SpanMarks, unknown>>): boolean {
  return spanCount !== undefined || spanFlaws !== undefined || spanCallees !== undefined;
}

/** Returns `target`, with those marks that `source` has. */
export function copySpanMarks<Target extends SpanMarks>(source: SpanMarks, target: Target): Target {
  if (source.spanCount !== undefined) target.spanCount = source.spanCount;
  if (source.spanFlaws) target.spanFlaws = source.spanFlaws;
  if (source.spanCallees) target.spanCallees = source.spanCallees;
  return target;
}

/** Nothing if there are none. */
export function sumOfSpanFlaws(left: SpanFlaws | undefined, right: SpanFlaws | undefined): SpanFlaws | undefined {
  let sum: SpanFlaws | undefined;
  for (const flaw of SPAN_FLAWS) {
    const total = (left?.[flaw] ?? 0) + (right?.[flaw] ?? 0);
    if (total > 0) sum = { ...sum, [flaw]: total };
  }
  return sum;
}

/** Any event of the system will do. The counts are replaced, not changed, since a copy of the event may share them. */
export function addSpanFlaws(event: SpanMarks, flaws: SpanFlaws): void {
  const sum = sumOfSpanFlaws(event.spanFlaws, flaws);
  if (sum) event.spanFlaws = sum;
}
