/** Whether the load was seen whole, and held still. */
import { hasOverlaps, missesUsers } from '@kneepoint/estimation';
import {
  BEYOND_CHANCE,
  FEWEST_INTERACTIONS,
  MOST_FAILURES,
  NOTABLE_BACKLOG,
  NOTABLE_LOAD_SHIFT,
} from '@kneepoint/priors';
import type { Spread, WindowSummary } from '@kneepoint/windows';
import { finding, type Finding } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

export function roughness({ interactions }: WindowResult): Finding | undefined {
  return interactions < FEWEST_INTERACTIONS.toBeSteady
    ? finding('few-interactions', { count: interactions })
    : undefined;
}

export function unseenThinkers({ users }: WindowResult, window: WindowSummary): Finding | undefined {
  return users !== null && missesUsers(window) ? finding('near-trace-end', {}) : undefined;
}

export function openLoad({ users, arrivalRate }: WindowResult, window: WindowSummary): Finding | undefined {
  if (users !== null || arrivalRate === null) return undefined;
  return finding('no-sessions', { hasOverlaps: hasOverlaps(window) });
}

/** A steady load has its weight where the covered time has; a slope moves its centre, and a hump changes its spread. */
export function shiftingLoad({ users }: WindowResult, window: WindowSummary): Finding | undefined {
  const timing = window.detail?.timing;
  if (!timing || (users !== null && missesUsers(window))) return undefined;
  const varianceOf = ({ weight, squaredDeviations }: Spread): number => squaredDeviations / weight;
  const measures = [{ spread: timing.responses, noise: 1 / Math.sqrt(timing.responses.weight) }];
  // Past saturation the responses hold steady however many users come. Sessions that turn over make users noisy.
  if (users !== null) {
    measures.unshift({ spread: timing.users, noise: Math.min(1, Math.sqrt(window.joins) / users) / Math.sqrt(users) });
  }

  for (const { spread, noise } of measures) {
    const offset = (spread.mean - timing.covered.mean) / Math.sqrt(varianceOf(timing.covered));
    const rise = Math.sqrt(12) * offset;
    const hump = (15 / 4) * (1 - offset ** 2 - varianceOf(spread) / varianceOf(timing.covered));
    const notable = Math.max(NOTABLE_LOAD_SHIFT, BEYOND_CHANCE.once * Math.sqrt(12) * noise);
    if (Math.abs(rise) > notable || Math.abs(hump) > notable) return finding('load-shifted', { rise, hump });
  }
  return undefined;
}

/** Jobs present must equal throughput times the time each spends. */
export function littlesLaw(
  { users, thinkTime, arrivalRate }: WindowResult,
  window: WindowSummary,
): Finding | undefined {
  const { responses, duration, waitingTime } = window;
  if (hasOverlaps(window) || (users !== null && arrivalRate !== null)) return undefined;
  const present = users ?? waitingTime / duration;
  const implied = (responses.count * (responses.mean + (thinkTime ?? 0))) / duration;
  const tolerance = Math.max(NOTABLE_BACKLOG, BEYOND_CHANCE.once / responses.count);
  const isBroken = Math.abs(implied / present - 1) > tolerance;
  return isBroken ? finding('backlog-changing', { present, implied, hasUsers: users !== null }) : undefined;
}

export function failedRequests({ failures, interactions }: WindowResult): Finding | undefined {
  if (failures === 0) return undefined;
  const isUndermining = failures > MOST_FAILURES * interactions;
  return finding('failed-requests', { count: failures, total: interactions }, isUndermining ? 'error' : 'warning');
}
