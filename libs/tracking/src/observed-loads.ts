import { observedLoadOf } from '@kneepoint/analysis';
import { extentOf, missesUsers, type ObservedLoad } from '@kneepoint/estimation';
import { capacityFindings, withinObserved, type Target } from '@kneepoint/planning';
import { FEWEST_INTERACTIONS } from '@kneepoint/priors';
import type { WindowSummary } from '@kneepoint/windows';
import type { Finding } from '@kneepoint/wording';
import { pooled, type WindowHistory } from './history';
import type { Outlook, SteadyView } from './outlook';
import { responseThroughStall } from './service-record';

/**
 * The response at each load of each trace. A sliver of a window shows too few users and a wild percentile, so it counts
 * only within its whole trace; and a trace of several loads is no one load, so it counts only by its parts.
 */
export function observedLoads(histories: readonly WindowHistory[]): ObservedLoad[] {
  const isSolid = (summary: WindowSummary): boolean =>
    extentOf(summary).interactions >= FEWEST_INTERACTIONS.toJudgeFit && !missesUsers(summary);
  return histories.flatMap(({ loads, recent, record }) => {
    const solid = loads.map(({ pool }) => pooled(pool)).filter(isSolid);
    const summaries = solid.length > 1 ? solid : [...solid, pooled(recent)];
    const stalled = record && responseThroughStall(record);
    return [...summaries.map((summary) => observedLoadOf(summary)), stalled].filter((each) => each !== undefined);
  });
}

/** The pooled fit may be some windows old, and the target is checked against every window so far. */
export function checkedOutlook(
  { fit, outlook }: SteadyView,
  history: WindowHistory,
  target: Target | undefined,
): { outlook: Outlook; findings: Finding[] } {
  if (!target) return { outlook, findings: [] };
  const modelled = { ...target, measure: outlook.measure, most: outlook.mostForTarget, interval: null };
  const capacity = withinObserved(modelled, { ...fit, observed: observedLoads([history]) });
  const findings = capacity.missed?.isAgainstModel ? capacityFindings(capacity) : [];
  return { outlook: { ...outlook, mostForTarget: capacity.most }, findings };
}
