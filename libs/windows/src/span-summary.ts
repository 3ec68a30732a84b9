/** The spans behind a window's events, and what was wrong with them. A trace counts where its last event ends. */
import {
  calleeRowsSchema,
  compareKeys,
  spanFlawsSchema,
  sumOfSpanFlaws,
  type CalleeRow,
  type SpanFlaws,
} from '@kneepoint/trace';
import * as z from 'zod';
import type { HeldEvents } from './held-events';

const MOST_CALLEES = 1000;

export const spanSummarySchema = z.object({
  count: z.int().min(0),
  traces: z.int().min(0),
  /** Absent if they were sound. */
  flaws: spanFlawsSchema.optional(),
  callees: calleeRowsSchema,
});

export type SpanSummary = z.infer<typeof spanSummarySchema>;

/** Nothing if none of these events was made of spans. */
export function summarizeSpans(held: HeldEvents, events: Int32Array): SpanSummary | undefined {
  const callees = new CalleeTotals();
  let count = 0;
  let traces = 0;
  let flaws: SpanFlaws | undefined;
  for (const id of events) {
    const { spanCount, spanFlaws, spanCallees } = held.details.marks(held.detailPlace(id)) ?? {};
    if (spanCount === undefined && !spanFlaws) continue;
    count += spanCount ?? 0;
    if (spanCount !== undefined) traces++;
    if (spanFlaws) flaws = sumOfSpanFlaws(flaws, spanFlaws);
    if (spanCallees) callees.add(spanCallees);
  }
  return traces > 0 || flaws ? { count, traces, ...(flaws && { flaws }), callees: callees.rows() } : undefined;
}

export function mergeSpans(left: SpanSummary | undefined, right: SpanSummary | undefined): SpanSummary | undefined {
  if (!left || !right) return left ?? right;
  const flaws = sumOfSpanFlaws(left.flaws, right.flaws);
  return {
    count: left.count + right.count,
    traces: left.traces + right.traces,
    ...(flaws && { flaws }),
    callees: new CalleeTotals().add(left.callees).add(right.callees).rows(),
  };
}

class CalleeTotals {
  private readonly totals = new Map<string, { callee: string; answered: number; unanswered: number }>();

  add(rows: readonly CalleeRow[]): this {
    for (const [callee, answered, unanswered] of rows) {
      const total = this.totals.get(callee);
      if (total) {
        total.answered += answered;
        total.unanswered += unanswered;
      } else this.totals.set(callee, { callee, answered, unanswered });
    }
    return this;
  }

  /** Those that left most calls unanswered come first, and so are kept. */
  rows(): CalleeRow[] {
    return [...this.totals.values()]
      .sort((left, right) => right.unanswered - left.unanswered || compareKeys(left.callee, right.callee))
      .slice(0, MOST_CALLEES)
      .map(({ callee, answered, unanswered }) => [callee, answered, unanswered]);
  }
}
