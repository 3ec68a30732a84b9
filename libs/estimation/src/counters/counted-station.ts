/** A counted resource as a station. */
import { LEAST_REQUEST_SHARE } from '@kneepoint/priors';
import { ratio } from '../arithmetic';
import type { ModelledStation } from '../fitting/fit-classes';
import type { CountedStation, Observation } from '../observation';
import { countServers } from '../stations/count-servers';
import type { StationEstimate } from '../stations/estimate-station';
import type { StationTraits } from '../stations/learn-station';
import { netDemand, type Reserve } from './counted-demand';
import { PRIOR_BACKGROUND } from './weigh-background';

/** It is in the model only if requests kept it busy. */
export function modelCounted(
  resource: CountedStation,
  observation: Observation,
  learnt: StationTraits,
): { estimate: StationEstimate; station?: ModelledStation } {
  const { duration } = observation;
  // Counters state the servers in every window, so a resize takes effect at once.
  const traits = { ...learnt, ...countServers(resource, duration) };
  const estimate = estimateCounted(resource, observation, traits);
  const { name, kind, servers, visits } = estimate;
  if (!visits || !estimate.serviceTime) return { estimate };
  const serviceTime = estimate.serviceTime * slowdownOf(reserveOf(resource, traits), Number(servers));
  const station = { name, kind, visits, serviceTime, servers };
  return { estimate, station: { station, resource, traits, serviceTime, duration } };
}

export function reserveOf({ meter }: CountedStation, { servers, counted }: StationTraits): Reserve {
  const busy = meter.work / meter.seconds || 0;
  const capacity = meter.counted.servers ?? Number(servers);
  if (meter.counted.kind === 'pool') return { capacity, busy, background: 0, backgroundRange: [0, 0] };
  const most = (1 - LEAST_REQUEST_SHARE) * Math.min(busy, capacity);
  const [low, high] = counted?.background?.range ?? PRIOR_BACKGROUND.range.map((share) => share * busy);
  return {
    capacity,
    busy,
    background: Math.min(most, counted?.background?.servers ?? 0),
    backgroundRange: [Math.min(most, low ?? 0), Math.min(most, high ?? 0)],
  };
}

/** Background work, and a limit short of a whole core, are modelled as servers that are so much slower. */
export function slowdownOf({ capacity, background }: Reserve, servers: number): number {
  return servers / (capacity - background);
}

function estimateCounted(
  resource: CountedStation,
  { interactions }: Observation,
  traits: StationTraits,
): StationEstimate {
  const { name, kind, completions, meter } = resource;
  const { seconds, serverTime, busyTime, stolenTime = 0, waitingTime } = meter.counted;
  const { capacity, background } = reserveOf(resource, traits);
  const work = busyTime + stolenTime;
  const visits = meter.requests > 0 ? ratio(completions, interactions) : null;
  const queueLength = waitingTime === undefined ? null : (work + waitingTime) / seconds;
  return {
    name,
    kind,
    servers: traits.servers,
    serversBasis: traits.basis,
    visits,
    serviceTime: visits ? netDemand(meter, background) / visits : null,
    serviceVariability: null,
    observed: {
      utilization: ratio(work, serverTime || capacity * seconds),
      queueLength,
      residenceTime: meter.timeWithin,
    },
    counted: {
      capacity,
      background: traits.counted?.background ? background / capacity : null,
      services: meter.tenants,
      consumers: meter.counted.byConsumer.map(([consumer, covered, used]) => ({
        name: consumer,
        utilization: used / covered / capacity,
      })),
    },
  };
}
