import { estimateLoad, observe, type LoadEstimate, type ObservedLoad } from '@kneepoint/estimation';
import { observedPercentiles, type WindowSummary } from '@kneepoint/windows';

/** The response that a window's load met with. Nothing where either is unknown. */
export function observedLoadOf(
  window: WindowSummary,
  { users, arrivalRate }: LoadEstimate = estimateLoad(observe(window)),
): ObservedLoad | undefined {
  const load = users ?? arrivalRate;
  const traced = window.responses.count > 0 ? window.responses.mean : null;
  const responseTime = window.counters ? observe(window).counted?.responseTime : traced;
  if (load === null || responseTime === null || responseTime === undefined) return undefined;
  return {
    measure: users === null ? 'arrivalRate' : 'users',
    load,
    responseTime,
    percentiles: observedPercentiles(window.detail?.classes),
  };
}
