import type { PlannedResult } from '@kneepoint/tracking';
import { isDoubt, isSpanFlaw } from '@kneepoint/wording';
import { reading, type Reading, type ValuesOf } from './reading';

/** Nothing unless the window was made of spans. */
export function spansOf({ system, end, spans, findings }: PlannedResult): Reading[] {
  if (!spans) return [];
  const values: ValuesOf<'spans'> = {
    read: spans.count,
    traces: spans.traces,
    orphans: spans.orphans,
    rootless: spans.rootless,
    unanswered: spans.unanswered,
    unfinished: spans.unfinished,
    unnamed: spans.unnamed,
    without_system: spans.withoutSystem,
    oversized: spans.oversized,
    late: spans.late,
    hurried: spans.hurried,
    doubted: findings.some((each) => isSpanFlaw(each) && isDoubt(each)),
  };
  return [reading('spans', end, { system }, values)];
}
