/** Turns the stations of an observation with counters into those of a model. */
import { NEGLIGIBLE_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { ClassSummary } from '@kneepoint/windows';
import type { Fit } from '../fit';
import type { ModelledStation } from '../fitting/fit-classes';
import { classNameOf, type Population } from '../fitting/populations';
import type { MeteredResource, Observation } from '../observation';
import { estimateStation, type StationEstimate } from '../stations/estimate-station';
import type { StationTraits } from '../stations/learn-station';
import { weightsAt, weightsElsewhere } from './class-weights';
import { ELSEWHERE, type RequestKind } from './evidence';
import { shareTime } from './share-time';

interface Stations {
  estimates: StationEstimate[];
  stations: ModelledStation[];
}

export function completeStations(
  given: Stations,
  observation: Observation,
  populations: readonly Population[],
  users: number | null,
): Stations & { isResponseMeasured: boolean } {
  const kinds = observation.counted?.kinds ?? [];
  const { overlaps, elsewhere, isMeasured } = shareTime(given.stations, observation, users);
  const estimates = [...given.estimates];
  const stations = given.stations.map((each): ModelledStation => {
    const overlap = overlaps.get(each.station.name) ?? 0;
    return {
      ...each,
      station: overlap > NEGLIGIBLE_SHARE ? { ...each.station, overlap } : each.station,
      weights: weightsAt(each, kinds),
    };
  });
  if (elsewhere > 0 && stations.length > 0 && !estimates.some(({ name }) => name === ELSEWHERE)) {
    const delay = delayOf(elsewhere, observation);
    estimates.push(estimateStation(delay.resource, observation, delay.traits, undefined));
    stations.push({ ...delay, weights: weightsElsewhere(stations, kinds) });
  }
  for (const each of stations) if (!each.resource.stays) each.visitsOf = visitsBy(each, populations);
  return { estimates, stations, isResponseMeasured: isMeasured };
}

function delayOf(serviceTime: number, { duration, interactions }: Observation): ModelledStation {
  const name = ELSEWHERE;
  const servers = 'infinite';
  const resource: MeteredResource = {
    name,
    kind: 'delay',
    completions: interactions,
    busyTime: serviceTime * interactions,
  };
  const traits: StationTraits = { name, servers, basis: 'declared', range: [servers, servers], isShared: false };
  return { station: { name, kind: 'delay', visits: 1, serviceTime, servers }, resource, traits, serviceTime, duration };
}

/** No trace shows visits to a counted station, so a class that costs more is given more of them. */
function visitsBy(
  { station, weights }: ModelledStation,
  populations: readonly Population[],
): ModelledStation['visitsOf'] {
  return (visitor) => {
    const members = populations.find(({ totals }) => totals === visitor)?.members ?? [visitor];
    const countOf = ({ responses }: ClassSummary): number => responses.count;
    const weight =
      sum(members, (each) => countOf(each) * (weights?.get(classNameOf(each)) ?? 1)) / sum(members, countOf);
    return (station.visits ?? 0) * (weight || 1);
  };
}

/** For a load with no traced users. Nothing unless some counted station tells the classes apart. */
export function countedRequests(stations: readonly ModelledStation[], kinds: readonly RequestKind[]): Fit['requests'] {
  const isToldApart = stations.some(({ resource, weights }) => resource.meter && weights);
  if (kinds.length < 2 || !isToldApart) return undefined;
  const total = sum(kinds, ({ interactions }) => interactions);
  const classes = kinds.map(({ name, interactions }) => ({
    name,
    share: interactions / total,
    usage: stations.map(({ station, weights }) => {
      const visits = (station.visits ?? 0) * (weights?.get(name) ?? 1);
      return { visits, demand: visits * station.serviceTime };
    }),
  }));
  return { within: undefined, classes };
}
