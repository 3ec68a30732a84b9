import { observedLoadOf } from '@kneepoint/analysis';
import type { ObservedLoad } from '@kneepoint/estimation';
import { capacityFindings, withinObserved, type Target } from '@kneepoint/planning';
import type { Finding } from '@kneepoint/wording';
import type { WindowHistory } from './history';
import type { Outlook, SteadyView } from './outlook';
import { isSolidAt, observedAt, pooled } from './pools';
import { responseThroughStall } from './service-record';

/**
 * The response at each load of each trace. A sliver of a window shows too few users and a wild percentile, so it counts
 * only within its whole trace; and a trace of several loads is no one load, so it counts only by its parts.
 */
export function observedLoads(histories: readonly WindowHistory[]): ObservedLoad[] {
  return histories.flatMap(({ loads, recent, record }) => {
    const solid = loads.filter(isSolidAt).map(observedAt);
    const observed = solid.length > 1 ? solid : [...solid, observedLoadOf(pooled(recent))];
    const stalled = record && responseThroughStall(record);
    return [...observed, stalled].filter((each) => each !== undefined);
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
