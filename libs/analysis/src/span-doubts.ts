/** A window's spans, judged by the same rules as a file's. */
import { SpanTally, findingsOfTally } from '@kneepoint/spans';
import { SPAN_FLAWS, type SpanFlaws } from '@kneepoint/trace';
import type { SpanSummary, WindowSummary } from '@kneepoint/windows';
import type { Finding } from '@kneepoint/wording';

/** The spans of the traces that ended in a window. `unanswered` are calls to what answers others. */
export type SpanCounts = Record<'count' | 'traces' | 'unanswered' | keyof SpanFlaws, number>;

/** A callee that answered in any of `recent` emits spans, even if it answered nothing in this window. */
export function judgeSpans(
  { count, traces, flaws = {}, callees }: SpanSummary,
  recent: readonly (WindowSummary | undefined)[] = [],
): { counts: SpanCounts; findings: Finding[] } {
  const earlier = recent.flatMap((each) => each?.spans?.callees ?? []);
  const answering = new Set(earlier.filter(([, answered]) => answered > 0).map(([callee]) => callee));
  const counted = Object.fromEntries(SPAN_FLAWS.map((flaw) => [flaw, flaws[flaw] ?? 0]));
  const tally = SpanTally.restore({
    counts: { ...counted, spans: count, traces },
    calls: callees.map(([callee, answered, unanswered]) => [
      callee,
      { answered: answered + Number(answering.has(callee)), unanswered },
    ]),
  });
  const unanswered = tally.lostAnswers.reduce((sum, lost) => sum + lost.count, 0);
  return { counts: { count, traces, ...counted, unanswered } as SpanCounts, findings: findingsOfTally(tally, {}) };
}
