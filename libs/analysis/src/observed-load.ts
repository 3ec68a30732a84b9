import { estimateLoad, extentOf, observe, successRateOf, type ObservedLoad } from '@kneepoint/estimation';
import { measureOf } from '@kneepoint/prediction';
import { successPercentiles, type WindowSummary } from '@kneepoint/windows';

/** Of the successes. Nothing if there were none, or the load is unknown. */
export function observedLoadOf(
  window: WindowSummary,
  estimate = estimateLoad(observe(window)),
  percentiles: ObservedLoad['percentiles'] = successPercentiles(window.detail),
): ObservedLoad | undefined {
  const extent = extentOf(window);
  const load = estimate.users ?? successRateOf(estimate, extent);
  const { responseTime } = extent;
  if (load === null || responseTime === null) return undefined;
  return { measure: measureOf(estimate), load, responseTime, percentiles };
}
