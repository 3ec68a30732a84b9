/** Whether the stations, and the model of them, account for the response time. */
import { sum } from '@kneepoint/solver';
import { percent } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

export const POOR_FIT = 0.25;
const UNEXPLAINED_SHARE = 0.15;

/** The predicted response over the observed, less 1. */
export function responseError({ observed, predicted }: WindowResult): number | null {
  return predicted.responseTime !== null && observed.responseTime
    ? predicted.responseTime / observed.responseTime - 1
    : null;
}

export function unexplainedTime({ stations, observed }: WindowResult): string | undefined {
  if (!observed.responseTime) return undefined;
  const explained = sum(stations, (station) => station.observed.residenceTime ?? 0) / observed.responseTime;
  if (Math.abs(explained - 1) <= UNEXPLAINED_SHARE) return undefined;
  return (
    `Time at the stations is ${percent(explained)} of the response time. ` +
    (explained < 1
      ? 'The rest is spent somewhere untraced, which could be the real bottleneck.'
      : 'Some work runs in parallel or outside interactions, or the load is shifting.')
  );
}

export function poorFit({ observed, predicted }: WindowResult): string | undefined {
  for (const [measure, name] of [
    ['responseTime', 'response time'],
    ['throughput', 'throughput'],
  ] as const) {
    const error = (predicted[measure] ?? 0) / (observed[measure] ?? 0) - 1;
    if (!Number.isFinite(error) || Math.abs(error) <= POOR_FIT) continue;
    const miss = `${percent(Math.abs(error))} ${error > 0 ? 'above' : 'below'}`;
    return `Poor fit: predicted ${name} is ${miss} the observed, so do not plan on this window's saturation point.`;
  }
  return undefined;
}
