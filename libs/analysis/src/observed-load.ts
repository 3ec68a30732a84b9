import { estimateLoad, observe, type LoadEstimate, type ObservedLoad } from '@kneepoint/estimation';
import { observedPercentiles, type WindowSummary } from '@kneepoint/windows';

/** The response that a window's load met with. Nothing where either is unknown. */
export function observedLoadOf(
  window: WindowSummary,
  { users, arrivalRate }: LoadEstimate = estimateLoad(observe(window)),
): ObservedLoad | undefined {
  const load = users ?? arrivalRate;
  if (load === null || window.responses.count === 0) return undefined;
  return {
    measure: users === null ? 'arrivalRate' : 'users',
    load,
    responseTime: window.responses.mean,
    percentiles: observedPercentiles(window.detail?.classes),
  };
}
