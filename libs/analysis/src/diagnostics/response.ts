/** Whether the stations, and the model of them, account for the response time. */
import type { Intervals } from '@kneepoint/prediction';
import {
  EXPLAINED,
  GROSS_MISFIT,
  MOSTLY_DELAY,
  NEARLY_FULL,
  POOR_FIT,
  UNEXPLAINED_SHARE,
  WELL_LOADED,
} from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { WindowSummary } from '@kneepoint/windows';
import { finding, type Finding } from '@kneepoint/wording';
import type { StationResult, WindowResult } from '../window-result';

/** The predicted response over the observed, less 1. Null where their agreement would prove nothing. */
export function responseError({ observed, predicted, stations, counters }: WindowResult): number | null {
  if (predicted.responseTime === null || !observed.responseTime || counters?.isResponseMeasured) return null;
  const error = predicted.responseTime / observed.responseTime - 1;
  // A delay's time is measured, so the model only hands it back.
  const delays = sum(stations, (each) => (each.servers === 'infinite' ? (each.predicted.residenceTime ?? 0) : 0));
  const isIdentity = delays >= MOSTLY_DELAY * sum(stations, (each) => each.predicted.residenceTime ?? 0);
  return isIdentity && Math.abs(error) <= POOR_FIT ? null : error;
}

export function unexplainedTime(result: WindowResult, { responses }: WindowSummary): Finding | undefined {
  if (!responses.mean) return undefined;
  const explained = sum(result.stations, (station) => station.observed.residenceTime ?? 0) / responses.mean;
  if (Math.abs(explained - 1) <= UNEXPLAINED_SHARE) return undefined;
  const isUndermining = explained < EXPLAINED.toTrust && !wellLoadedBottleneck(result);
  return finding('unexplained-time', { explained }, isUndermining ? 'error' : 'warning');
}

export function poorFit(result: WindowResult, intervals: () => Intervals): Finding | undefined {
  const { observed, predicted } = result;
  for (const figure of ['responseTime', 'throughput'] as const) {
    const error = (predicted[figure] ?? 0) / (observed[figure] ?? 0) - 1;
    if (!Number.isFinite(error) || Math.abs(error) <= POOR_FIT) continue;
    return finding('poor-fit', { figure, error }, misfitUndermines(result, figure, intervals()) ? 'error' : 'warning');
  }
  return undefined;
}

/** Near saturation, waits swing widely by chance, and the limit rests on busy time alone. */
function misfitUndermines(result: WindowResult, figure: 'responseTime' | 'throughput', intervals: Intervals): boolean {
  const observed = result.observed[figure] ?? 0;
  const [low, high] = intervals[figure] ?? [0, null];
  const bottleneck = wellLoadedBottleneck(result);
  if (!bottleneck) return observed < low || observed > (high ?? Infinity);
  const isCounted = bottleneck.serversBasis === 'declared' || bottleneck.serversBasis === 'observed';
  if (isCounted || result.predicted.responseTime === null) return false;
  const isNearlyFull = (bottleneck.observed.utilization ?? 0) >= NEARLY_FULL;
  return observed < low / GROSS_MISFIT || (!isNearlyFull && observed > GROSS_MISFIT * (high ?? Infinity));
}

function wellLoadedBottleneck({ stations, saturation }: WindowResult): StationResult | undefined {
  return stations.find(
    ({ name, observed }) => name === saturation.bottleneck && (observed.utilization ?? 0) >= WELL_LOADED,
  );
}
