/** What was assumed in making a model from counters, and what they cannot show. */
import type { Estimation } from '@kneepoint/estimation';
import {
  FEWEST_INTERACTIONS,
  MOSTLY_QUEUEING,
  NEAR_BOTTLENECK,
  NOTABLE_WITHHOLDING,
  POOR_FIT,
  RARE_CLASS,
  UNEVEN_BALANCE,
  BEYOND_CHANCE,
} from '@kneepoint/priors';
import type { CountedResource, Counters } from '@kneepoint/windows';
import { finding, type Finding } from '@kneepoint/wording';
import type { StationResult, WindowResult } from '../window-result';

export function diagnoseCounters(result: WindowResult, estimation: Estimation): Finding[] {
  const { counted } = estimation.observation;
  if (!counted || result.predicted.throughput === null) return [];
  const { counters, tracedShare, assumed, uncovered } = counted;
  const bottleneck = result.stations.find(({ name }) => name === result.saturation.bottleneck);
  const processors = counters.resources.find(({ kind }) => kind === 'processors');
  const outside = estimation.stations
    .filter(({ resource, station }) => resource.stays && resource.isOutside && station.servers === 'infinite')
    .map(({ station }) => station.name);
  return [
    processors ? undefined : finding('processors-not-counted', {}),
    uncovered.length > 0 && processors ? finding('services-not-counted', { services: uncovered }) : undefined,
    unknownSize(bottleneck),
    unevenBalance(counters),
    ...counters.resources.map(withheldTime),
    poolHeldByQueue(result, counters),
    responseMissed(result),
    tracedShare === undefined ? undefined : finding('traces-are-a-sample', { share: tracedShare }),
    assumed.length > 0 && processors
      ? finding('services-assumed-together', { services: assumed, station: processors.name })
      : undefined,
    outside.length > 0 ? finding('outside-calls', { stations: outside }) : undefined,
    unknownBackground(bottleneck, counters),
    mixUnvaried(estimation),
    estimation.isResponseMeasured ? finding('response-measured', {}) : undefined,
    counted.responseTime === null ? finding('response-not-counted', {}) : undefined,
  ].filter((each) => each !== undefined);
}

function unknownSize(bottleneck: StationResult | undefined): Finding | undefined {
  if (!bottleneck?.counted || bottleneck.serversBasis === 'declared') return undefined;
  return finding('servers-not-counted', { station: bottleneck.name, servers: Number(bottleneck.servers) });
}

function unknownBackground(bottleneck: StationResult | undefined, { resources }: Counters): Finding | undefined {
  const isPool = resources.some(({ name, kind }) => name === bottleneck?.name && kind === 'pool');
  if (bottleneck?.counted?.background !== null || isPool) return undefined;
  return finding('background-unknown', { station: bottleneck.name });
}

function unevenBalance({ replicas }: Counters): Finding | undefined {
  let worst: { replica: string; factor: number } | undefined;
  for (const [replica, , requests, evenShare] of replicas) {
    const isReal =
      evenShare >= FEWEST_INTERACTIONS.toModel && requests - evenShare > BEYOND_CHANCE.once * Math.sqrt(evenShare);
    const factor = requests / evenShare;
    if (isReal && factor > (worst?.factor ?? UNEVEN_BALANCE)) worst = { replica, factor };
  }
  return worst && finding('uneven-balance', worst);
}

function withheldTime({ name, busyTime, stolenTime = 0, throttledTime = 0 }: CountedResource): Finding | undefined {
  const shareOf = (withheld: number): number => withheld / (busyTime + withheld);
  if (shareOf(throttledTime) > NOTABLE_WITHHOLDING)
    return finding('throttled', { station: name, share: shareOf(throttledTime) });
  return shareOf(stolenTime) > NOTABLE_WITHHOLDING
    ? finding('time-stolen', { station: name, share: shareOf(stolenTime) })
    : undefined;
}

function poolHeldByQueue({ stations }: WindowResult, { resources }: Counters): Finding | undefined {
  const over = (wanted: CountedResource['kind'], utilization: number): StationResult | undefined =>
    stations.find(
      ({ name, observed }) =>
        (observed.utilization ?? 0) > utilization &&
        resources.some((each) => each.name === name && each.kind === wanted),
    );
  const processors = over('processors', MOSTLY_QUEUEING);
  const pool = over('pool', NEAR_BOTTLENECK);
  return processors && pool && finding('pool-held-by-queue', { pool: pool.name, station: processors.name });
}

/** A limit from counters rests on busy time, so a miss here is no reason to doubt it. */
function responseMissed({ observed, predicted }: WindowResult): Finding | undefined {
  const error = (predicted.responseTime ?? NaN) / (observed.responseTime ?? NaN) - 1;
  return Number.isFinite(error) && Math.abs(error) > POOR_FIT ? finding('response-missed', { error }) : undefined;
}

function mixUnvaried({ observation, stations }: Estimation): Finding | undefined {
  const common = observation.counted?.kinds.filter(
    (kind) => kind.interactions >= RARE_CLASS * observation.interactions,
  );
  if (!common || common.length < 2 || stations.some(({ traits }) => traits.counted?.costs)) return undefined;
  return finding('classes-not-told-apart', {
    hasTraces: stations.some((each) => each.resource.kind === 'cpu' && each.weights),
  });
}
