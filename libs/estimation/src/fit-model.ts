import type { Model, Station } from '@kneepoint/model';
import { counted } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { percent } from './arithmetic';
import type { StationEstimate } from './estimate-station';
import type { UserEstimate } from './estimate-users';

/** A mean of fewer exponential times than this is off by more than a fifth, one time in three. */
const FEWEST_INTERACTIONS = 20;

/** Shorter than this is what subtracting two equal timestamps leaves behind. */
const ROUNDING_NOISE = 1e-12;

/** The window's model, or the reason there can be none. The observed response time is not among its inputs. */
export function fitModel(
  window: WindowSummary,
  { users, thinkTime }: UserEstimate,
  estimates: readonly StationEstimate[],
): Model | { obstacle: string } {
  const { responses, thinks, firstRequests, overlaps } = window;
  const requests = thinks.count + firstRequests;
  if (responses.count === 0) return { obstacle: 'no interaction (an event of kind terminal) ended in this window' };
  if (responses.count < FEWEST_INTERACTIONS) {
    return {
      obstacle:
        `too little data, with ${counted(responses.count, 'interaction')} where a model needs ` +
        `${FEWEST_INTERACTIONS}; use a longer --window or a longer trace`,
    };
  }
  if (users === null || thinkTime === null || firstRequests > thinks.count) {
    return {
      obstacle:
        'too few requests follow an earlier one by the same job for think time to be known; ' +
        'job must name a user who returns within --idle-timeout',
    };
  }
  if (overlaps > 0.1 * requests) {
    return {
      obstacle:
        `${percent(overlaps / requests)} of requests overlap another by the same job; ` +
        'job must name one user, who waits for each response',
    };
  }

  const stations = estimates.flatMap(({ name, kind, visits, serviceTime, servers }): Station[] => {
    if (!visits || serviceTime === null || serviceTime < ROUNDING_NOISE) return [];
    return [
      { name, kind: kind === 'delay' && servers !== 'infinite' ? 'service' : kind, visits, serviceTime, servers },
    ];
  });
  if (stations.length === 0)
    return { obstacle: 'no station did any work; events of other kinds than terminal are needed' };
  return { users, thinkTime: thinkTime < ROUNDING_NOISE ? 0 : thinkTime, stations };
}
