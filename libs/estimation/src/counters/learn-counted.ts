/** What a counted resource's loads teach together: its background, its classes' costs, and how its demand moves. */
import { FEWEST_STAYS, TOO_FULL_TO_REGRESS } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { CountedResource } from '@kneepoint/windows';
import type { DemandShape } from '../demand/curve';
import { fitShape, type DemandMethod } from '../demand/fit-shape';
import type { CountedStation, Observation } from '../observation';
import { countServers } from '../stations/count-servers';
import type { ServerCount } from '../stations/server-count';
import { anchorOf } from '../stations/work';
import { learnConsumerCosts } from './consumer-costs';
import { costOfMix, meterError, netDemand, type CountedTraits } from './counted-demand';
import { learnUse } from './learn-use';
import { rowsOf, type UseRow } from './slices';
import { allowingCheaperRequests, weighBackground } from './weigh-background';

const MOST_CONSUMERS = 8;

interface Sighting {
  resource: CountedStation;
  observation: Observation;
}

interface Learnt extends ServerCount {
  name: string;
  isShared: boolean;
  counted: CountedTraits;
  wanders: boolean;
  shape?: DemandShape;
}

/** The latest load comes last. */
export function learnCounted(sightings: readonly Sighting[], latest: Sighting, method: DemandMethod): Learnt {
  const { name, kind, meter } = latest.resource;
  const count = countServers(latest.resource, latest.observation.duration);
  const counted = learnCountedTraits(sightings, meter.counted.kind !== 'pool');
  const traits = { name, ...count, isShared: kind === 'cpu', counted, wanders: !counted.isStraight };
  // A pool is held longer under load because of queues elsewhere, and not because of its own.
  if (meter.counted.kind === 'pool' || counted.isStraight || count.servers === 'infinite') return traits;

  const loads = sightings
    .filter(({ resource }) => resource.meter.requests >= FEWEST_STAYS && resource.meter.work > 0)
    .map(({ resource, observation }) => ({
      rates: [],
      anchor: anchorOf(resource, observation, Number(resource.servers ?? count.servers)),
      demand:
        netDemand(resource.meter, counted.background?.servers ?? 0) /
        (costOfMix(observation.counted?.kinds ?? [], counted.costs) ?? 1),
      error: meterError(resource.meter, counted),
    }));
  return { ...traits, shape: fitShape(loads, { variability: 1, isExact: false, isTextbook: false }, method) };
}

function learnCountedTraits(sightings: readonly Sighting[], mayHaveBackground: boolean): CountedTraits {
  const lists = sightings.map((sighting) => {
    const { serverTime, seconds } = sighting.resource.meter.counted;
    const tooFull = (TOO_FULL_TO_REGRESS * serverTime) / seconds || Infinity;
    return rowsFor(sighting).filter((row) => row.work < tooFull * row.seconds);
  });
  const { background, ...use } = learnUse(lists, mayHaveBackground);
  const rows = lists.flat();
  const busy = sum(rows, ({ work }) => work) / sum(rows, ({ seconds }) => seconds);
  const weighed = background && weighBackground(busy, background);
  const fullest = Math.max(...sightings.map(({ resource }) => utilizationOf(resource.meter.counted)));
  const rowsBy = (consumer?: string): UseRow[][] => sightings.map((sighting) => rowsFor(sighting, consumer));
  const consumers = use.costs ? busiestConsumers(sightings) : [];
  const parts =
    consumers.length > 0 && learnConsumerCosts(rowsBy(), new Map(consumers.map((each) => [each, rowsBy(each)])));
  return {
    ...use,
    background: weighed && (use.isStraight ? weighed : allowingCheaperRequests(weighed, busy, fullest)),
    ...(parts && { consumerCosts: parts.consumerCosts, costs: parts.costs ?? use.costs }),
  };
}

/** 0 where the servers are unknown. */
function utilizationOf({ busyTime, serverTime }: CountedResource): number {
  return serverTime > 0 ? busyTime / serverTime : 0;
}

/** Where only traces count the requests, a whole load is one row. */
function rowsFor({ resource, observation }: Sighting, consumer?: string): UseRow[] {
  const { counters, kinds = [] } = observation.counted ?? {};
  const rows = counters ? rowsOf(counters, resource.name, consumer) : [];
  const { seconds, requests, work } = resource.meter;
  if (rows.length > 0 || consumer !== undefined || !(requests > 0)) return rows;
  const covered = requests / observation.interactions;
  return [{ seconds, requests, work, byClass: kinds.map(({ name, interactions }) => [name, covered * interactions]) }];
}

function busiestConsumers(sightings: readonly Sighting[]): string[] {
  const totals = new Map<string, number>();
  for (const { resource } of sightings)
    for (const [name, , work] of resource.meter.counted.byConsumer) totals.set(name, (totals.get(name) ?? 0) + work);
  return [...totals]
    .sort(([, left], [, right]) => right - left)
    .slice(0, MOST_CONSUMERS)
    .map(([name]) => name);
}
