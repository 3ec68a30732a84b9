/** Whether the load was seen whole, and held still. */
import { hasOverlaps, missesUsers } from '@kneepoint/estimation';
import type { Spread, WindowSummary } from '@kneepoint/windows';
import { counted, percent } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

const ROUGH_BELOW_INTERACTIONS = 100;
const NOTABLE_SHIFT = 0.25;
const NOTABLE_GAP = 0.1;

/** In standard deviations. */
const BEYOND_CHANCE = 4;

export function roughness({ interactions }: WindowResult): string | undefined {
  if (interactions >= ROUGH_BELOW_INTERACTIONS) return undefined;
  return `Only ${counted(interactions, 'interaction')}, so the figures are rough; a longer window would steady them.`;
}

export function unseenThinkers({ users }: WindowResult, window: WindowSummary): string | undefined {
  if (users === null || !missesUsers(window)) return undefined;
  return (
    'Near an end of the trace: a user is not seen before its first request or after its last, ' +
    'so users and the predicted load may be too low.'
  );
}

export function openLoad({ users, arrivalRate }: WindowResult, window: WindowSummary): string | undefined {
  if (users !== null || arrivalRate === null) return undefined;
  const reason = hasOverlaps(window) ? 'requests overlap others by the same job' : 'jobs do not return';
  return `No sessions: ${reason}, so users and think time are unknown, and load and saturation are arrival rates.`;
}

/** A steady load has its weight where the covered time has; a slope moves its centre, and a hump changes its spread. */
export function shiftingLoad({ users }: WindowResult, window: WindowSummary): string | undefined {
  const { covered, responses, users: present } = window.detail?.timing ?? {};
  if (!covered || !responses || !present || (users !== null && missesUsers(window))) return undefined;
  const spreadOf = ({ weight, squaredDeviations }: Spread): number => squaredDeviations / weight;
  const measures: [Spread, number][] = [[responses, 1 / Math.sqrt(responses.weight)]];
  // Past saturation the responses hold steady however many users come. Sessions that turn over make users noisy.
  if (users !== null) measures.unshift([present, Math.min(1, Math.sqrt(window.joins) / users) / Math.sqrt(users)]);

  for (const [spread, noise] of measures) {
    const offset = (spread.mean - covered.mean) / Math.sqrt(spreadOf(covered));
    const rise = Math.sqrt(12) * offset;
    const hump = (15 / 4) * (1 - offset ** 2 - spreadOf(spread) / spreadOf(covered));
    const isNotable = (change: number): boolean =>
      Math.abs(change) > Math.max(NOTABLE_SHIFT, BEYOND_CHANCE * Math.sqrt(12) * noise);
    if (!isNotable(rise) && !isNotable(hump)) continue;
    const how =
      Math.abs(rise) >= Math.abs(hump)
        ? `${rise > 0 ? 'rose' : 'fell'} by ${percent(Math.abs(rise))} of its mean`
        : `${hump > 0 ? 'peaked' : 'dipped'} in the middle`;
    return `The load shifted within the window: it ${how}, and a model of the mean load understates waiting. Use a shorter --window.`;
  }
  return undefined;
}

/** Jobs present must equal throughput times the time each spends. */
export function littlesLaw({ users, thinkTime, arrivalRate }: WindowResult, window: WindowSummary): string | undefined {
  const { responses, duration, waitingTime } = window;
  if (hasOverlaps(window) || (users !== null && arrivalRate !== null)) return undefined;
  const [present, implied] = [
    users ?? waitingTime / duration,
    (responses.count * (responses.mean + (thinkTime ?? 0))) / duration,
  ];
  const tolerance = Math.max(NOTABLE_GAP, BEYOND_CHANCE / responses.count);
  if (!(Math.abs(implied / present - 1) > tolerance)) return undefined;
  return (
    `Little's law does not close: ${present.toPrecision(3)} ${users === null ? 'requests' : 'users'} were present, and the completed ` +
    `interactions account for ${implied.toPrecision(3)}. A backlog is building or draining, or events are missing.`
  );
}
