/** Whether the stations, and the model of them, account for the response time. */
import { POOR_FIT, UNEXPLAINED_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { finding, type Finding } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

/** The predicted response over the observed, less 1. */
export function responseError({ observed, predicted, counters }: WindowResult): number | null {
  if (counters?.isResponseMeasured) return null;
  return predicted.responseTime !== null && observed.responseTime
    ? predicted.responseTime / observed.responseTime - 1
    : null;
}

export function unexplainedTime({ stations, observed }: WindowResult): Finding | undefined {
  if (!observed.responseTime) return undefined;
  const explained = sum(stations, (station) => station.observed.residenceTime ?? 0) / observed.responseTime;
  if (Math.abs(explained - 1) <= UNEXPLAINED_SHARE) return undefined;
  return finding('unexplained-time', { explained });
}

export function poorFit({ observed, predicted }: WindowResult): Finding | undefined {
  for (const figure of ['responseTime', 'throughput'] as const) {
    const error = (predicted[figure] ?? 0) / (observed[figure] ?? 0) - 1;
    if (Number.isFinite(error) && Math.abs(error) > POOR_FIT) return finding('poor-fit', { figure, error });
  }
  return undefined;
}
