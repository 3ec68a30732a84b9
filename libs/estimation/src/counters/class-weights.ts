/** Shares each station's work among the kinds of request, in a model that counters helped to make. */
import { sum } from '@kneepoint/solver';
import type { ModelledStation } from '../fitting/fit-classes';
import { usageAt } from '../usage';
import { costOfMix } from './counted-demand';
import { ELSEWHERE, type RequestKind, type Weights } from './evidence';

/** Even a class that costs nothing must go somewhere. */
const LEAST_WEIGHT = 1e-6;

/** Nothing where neither a regression nor the traces tell the classes apart. */
export function weightsAt({ resource, traits }: ModelledStation, kinds: readonly RequestKind[]): Weights | undefined {
  const costs = new Map(traits.counted?.costs?.map(({ name, cost }) => [name, cost]));
  const meanCost = costOfMix(kinds, traits.counted?.costs);
  if (meanCost) return normalized(kinds, ({ name }) => costs.get(name));
  // A slower request is likely to hold a pool for longer, and surely does one of threads.
  if (resource.meter?.counted.kind === 'pool')
    return normalized(kinds, ({ responseTime }) => responseTime ?? undefined);
  const places = resource.meter ? resource.meter.tenants : [resource.name];
  return normalized(
    kinds,
    ({ traced }) => traced && sum(places, (place) => usageAt(place, traced)?.presentTime ?? 0) / traced.interactions,
  );
}

/** Each class takes as much of the time elsewhere as the other stations leave of its response. */
export function weightsElsewhere(
  stations: readonly ModelledStation[],
  kinds: readonly RequestKind[],
): Weights | undefined {
  const explained = (name: string): number =>
    sum(stations, ({ station: { name: own, visits, serviceTime, overlap = 0 }, weights }) =>
      own === ELSEWHERE ? 0 : visits * serviceTime * (1 - overlap) * (weights?.get(name) ?? 1),
    );
  return normalized(kinds, ({ name, responseTime }) =>
    responseTime === null ? undefined : Math.max(0, responseTime - explained(name)),
  );
}

/** A class whose cost is unknown is given the mean. */
function normalized(
  kinds: readonly RequestKind[],
  costOf: (kind: RequestKind) => number | undefined,
): Weights | undefined {
  const known = kinds.filter((kind) => costOf(kind) !== undefined);
  const mean = sum(known, (kind) => kind.interactions * (costOf(kind) ?? 0)) / sum(known, (kind) => kind.interactions);
  if (!(mean > 0)) return undefined;
  return new Map(kinds.map((kind) => [kind.name, Math.max(LEAST_WEIGHT, (costOf(kind) ?? mean) / mean)]));
}
