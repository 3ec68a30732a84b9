/** How much work a resource did, how surely that is known, and how crowded it was meanwhile. */
import type { Servers } from '@kneepoint/model';
import { FEWEST_STAYS, MOST_IMPLIED_UTILIZATION } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { ratio } from '../arithmetic';
import { crowdingOf, type Anchor } from '../demand/curve';
import type { Observation, ResourceObservation } from '../observation';
import { usageAt } from '../usage';
import { busyTimeWith, hasStarts, serviceSamples, variabilityOf } from './stays';

/** In server-seconds. */
export function workDone(resource: ResourceObservation, servers: Servers): number {
  if (!resource.stays) return resource.busyTime;
  const { stays } = resource;
  if (servers === 'infinite') return stays.presentTime;
  if (!hasStarts(stays)) return busyTimeWith(stays, servers);
  return stays.busyTime * (ratio(stays.stays.count, stays.services.count) ?? 1);
}

/** The variance of an interaction's visits, over their mean. */
export function visitDispersion({ name }: ResourceObservation, observation: Observation): number | undefined {
  let visits = 0;
  let squaredVisits = 0;
  for (const each of observation.requests?.detail?.classes ?? []) {
    if (each.manner === 'silent') continue;
    const usage = usageAt(name, each);
    visits += usage?.visits ?? 0;
    squaredVisits += usage?.squaredVisits ?? 0;
  }
  return visits > 0 ? Math.max(0, squaredVisits / visits - visits / observation.interactions) : undefined;
}

/** The relative standard error of an interaction's mean demand, from the spread of its visits and of their service. */
export function demandError(resource: ResourceObservation, observation: Observation, servers: Servers): number {
  const samples = resource.stays && serviceSamples(resource, servers);
  const variability = samples && samples.count >= FEWEST_STAYS ? (variabilityOf(samples) ?? 1) : 1;
  const dispersion = visitDispersion(resource, observation) ?? 1;
  return Math.sqrt((dispersion + variability) / Math.max(1, resource.completions));
}

/** The crowding at which the resource's completions were made. */
export function anchorOf(resource: ResourceObservation, { duration }: Observation, servers: number): Anchor {
  if (!resource.stays) return [[impliedCrowding(resource.busyTime / servers / duration, servers), 1]];
  const departed = resource.departures?.byQueueLength ?? [];
  const rows =
    departed.length > 0
      ? departed
      : resource.stays.byQueueLength.map(([jobs, , count]): [number, number] => [jobs, count]);
  const total = sum(rows, ([, count]) => count);
  return total > 0 ? rows.map(([jobs, count]) => [crowdingOf(jobs, servers), count / total]) : [[1, 1]];
}

/** Where nobody counted the queue, the jobs that an arrival finds follow from utilisation. */
function impliedCrowding(utilization: number, servers: number): number {
  const busy = Math.min(utilization, MOST_IMPLIED_UTILIZATION);
  return crowdingOf(1 + servers * busy + meanWaiting(busy, servers), servers);
}

/** Jobs waiting, by Sakasegawa's approximation of M/M/c (1977). */
export function meanWaiting(utilization: number, servers: number): number {
  return utilization ** Math.sqrt(2 * (servers + 1)) / (1 - utilization);
}
