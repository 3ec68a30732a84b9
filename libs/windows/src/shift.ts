import type { WindowSummary } from './summary';

/** Moves a summary in time, in place. Only instants change: its lengths of time keep their precision. */
export function shiftSummary(summary: WindowSummary, seconds: number): WindowSummary {
  summary.start += seconds;
  summary.end += seconds;
  const timing = summary.detail?.timing;
  for (const spread of timing ? [timing.covered, timing.responses, timing.users] : [])
    if (spread.weight > 0) spread.mean += seconds;
  for (const slice of summary.counters?.slices ?? []) slice.start += seconds;
  return summary;
}
