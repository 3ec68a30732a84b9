import { FEWEST_INTERACTIONS } from '@kneepoint/priors';
import { finding, type Finding } from '@kneepoint/wording';
import type { Observation } from '../observation';
import type { LoadEstimate } from './estimate-load';

/** The reason that an observation can have no model, if there is one. `stations` counts those that did work. */
export function findObstacle(observation: Observation, load: LoadEstimate, stations: number): Finding | undefined {
  const { interactions, requests } = observation;
  if (observation.counted?.hasRate === false) return finding('requests-not-counted', {});
  if (interactions === 0) return finding('no-interactions', {});
  const sampled = requests?.detail?.sampled;
  if (sampled?.count) {
    const share = sampled.standFor > 0 ? interactions / (interactions - sampled.count + sampled.standFor) : null;
    return finding('sampled-window', { share });
  }
  if (interactions < FEWEST_INTERACTIONS.toModel) {
    return finding('too-little-data', { count: Math.floor(interactions), needed: FEWEST_INTERACTIONS.toModel });
  }
  const hasLimits = requests !== undefined || observation.resources.some(({ meter }) => meter?.work);
  if (observation.counted && !hasLimits) return finding('resources-not-counted', {});
  const haveMostReturned = requests !== undefined && requests.firstRequests <= requests.thinks.count;
  const isThinkingKnown = load.users !== null && load.thinkTime !== null && haveMostReturned;
  if (load.arrivalRate === null && !isThinkingKnown) return finding('think-time-unknown', {});
  return stations === 0 ? finding('no-station-work', {}) : undefined;
}
