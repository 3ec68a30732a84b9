/** What holds for a station at every load: its servers, its discipline, and how its demand moves. */
import { EXPONENTIAL_MARGIN, FEWEST_STAYS, LEAST_VARIABILITY } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { mergeDepartures, mergeStations, type Departures, type StationSummary } from '@kneepoint/windows';
import type { CountedTraits } from '../counters/counted-demand';
import { learnCounted } from '../counters/learn-counted';
import { crowdingOf, isFlat, type DemandShape } from '../demand/curve';
import { DEFAULT_METHOD, fitShape, type DemandMethod } from '../demand/fit-shape';
import type { LoadEvidence, Rate } from '../demand/slope-evidence';
import { populationsOf, type Population } from '../fitting/populations';
import type { CountedStation, Observation, ResourceObservation, TracedResource } from '../observation';
import { usageAt } from '../usage';
import { countServers, countServersInService } from './count-servers';
import type { ServerCount } from './server-count';
import { hasConstantCrowd, hasStarts, isNonExponential, isShared, serviceSamples, variabilityOf } from './stays';
import { anchorOf, demandError, workDone } from './work';

export interface StationTraits extends ServerCount {
  name: string;
  isShared: boolean;
  /** Only where service is in turn and plainly not exponential. */
  variability?: number | undefined;
  /** Absent at a delay. */
  shape?: DemandShape | undefined;
  /** Whether its demand is of the kind found to differ from run to run, beyond sampling error. */
  wanders?: boolean;
  counted?: CountedTraits | undefined;
}

/** A resource at one load. */
interface Sighting<Resource extends ResourceObservation = ResourceObservation> {
  resource: Resource;
  observation: Observation;
  populations: Population[];
}

/** Each observation is of one load. */
export function learnStations(loads: readonly Observation[], method = DEFAULT_METHOD): StationTraits[] {
  const byName = new Map<string, Sighting[]>();
  for (const observation of loads) {
    const populations = populationsOf(observation.requests);
    for (const resource of observation.resources) {
      const sightings = byName.get(resource.name) ?? [];
      sightings.push({ resource, observation, populations });
      byName.set(resource.name, sightings);
    }
  }
  return [...byName.values()].map((sightings) => {
    if (sightings.every(isTraced)) return learnTraced(sightings, method);
    const counted = sightings.filter(hasMeter);
    const latest = counted.at(-1);
    return latest ? learnCounted(counted, latest, method) : learnMetered(sightings, method);
  });
}

function hasMeter(sighting: Sighting): sighting is Sighting<CountedStation> {
  return sighting.resource.meter !== undefined;
}

function isTraced(sighting: Sighting): sighting is Sighting<TracedResource> {
  return sighting.resource.stays !== undefined;
}

/** With busy time alone, demand can be seen to move only from one load to another. */
function learnMetered(sightings: readonly Sighting[], method: DemandMethod): StationTraits {
  const { resource, observation } = sightings.reduce((busiest, each) =>
    busyOf(each) > busyOf(busiest) ? each : busiest,
  );
  const count = countServers(resource, observation.duration);
  const { servers } = count;
  const traits = { name: resource.name, ...count, isShared: resource.kind === 'cpu' };
  if (servers === 'infinite') return traits;
  const loads = evidenceOf(sightings, servers, () => []);
  const shape = fitShape(loads, { variability: 1, isExact: false, isTextbook: false }, method);
  return { ...traits, shape, wanders: true };
}

function busyOf({ resource, observation }: Sighting): number {
  return workDone(resource, 'infinite') / observation.duration;
}

function learnTraced(sightings: readonly Sighting<TracedResource>[], method: DemandMethod): StationTraits {
  const whole = sightings.map(({ resource }) => resource).reduce(mergeTraced);
  const duration = sum(sightings, ({ observation }) => observation.duration);
  const counted = countServers(whole, duration);
  // Beside long batch jobs, a longer queue holds more short ones, and so completes faster just as more servers would.
  const isMisleading = counted.basis === 'inferred' && sightings.some(hasBatchJobs);
  const [, most] = counted.range;
  const count: ServerCount = isMisleading ? { servers: 1, basis: 'inferred', range: [1, most] } : counted;
  const { servers } = count;

  const shares = isShared(whole, servers);
  const samples = serviceSamples(whole, servers);
  const isGeneral = !shares && isNonExponential(samples, EXPONENTIAL_MARGIN.forModel);
  const variability = isGeneral ? (variabilityOf(samples) ?? undefined) : undefined;
  const traits = { name: whole.name, ...count, isShared: shares, variability };
  if (servers === 'infinite') return traits;

  // Declared servers that stood idle beside a queue did not work slowly: they were not there.
  const seen = hasStarts(whole.stays) && whole.kind !== 'delay' ? countServersInService(whole.stays, 0) : count;
  const working = seen.basis === 'observed' ? Math.min(servers, Number(seen.servers)) : servers;

  // Steady service completes faster under a long queue, since the job in service is then further along. That would
  // pass for falling demand, so such a station is timed by whole services, or else only from load to load.
  const isMemoryless = shares || !isNonExponential(samples, EXPONENTIAL_MARGIN.forRates);
  const loads = evidenceOf(sightings, servers, ({ resource: { stays, departures }, observation, populations }) => {
    // Where classes are fixed in number, a longer queue holds a different mix, and its rate says nothing of load.
    if (!departures || populations.length > 1) return [];
    if (!hasStarts(stays) && hasConstantCrowd(stays, observation.duration)) return [];
    if (isMemoryless) return ratesByQueueLength(departures, stays, working);
    return servers === 1 ? ratesByService(departures) : [];
  });

  const isTextbook = isMemoryless && !shares;
  const timed = servers === 1 && whole.departures ? whole.departures.gaps : samples;
  const spread = Math.max(isMemoryless ? 1 : LEAST_VARIABILITY, variabilityOf(timed) ?? 1);
  const shape = fitShape(loads, { variability: isTextbook ? 1 : spread, isExact: isMemoryless, isTextbook }, method);
  return Object.assign(traits, { shape, wanders: !isTextbook || !isFlat(shape) });
}

function mergeTraced(left: TracedResource, right: TracedResource): TracedResource {
  return {
    ...left,
    servers: right.servers ?? left.servers,
    completions: left.completions + right.completions,
    stays: mergeStations(left.stays, right.stays),
    departures: left.departures && right.departures && mergeDepartures(left.departures, right.departures),
  };
}

function evidenceOf<Seen extends Sighting>(
  sightings: readonly Seen[],
  servers: number,
  ratesOf: (sighting: Seen) => Rate[],
): LoadEvidence[] {
  return sightings
    .filter(({ resource, observation }) => resource.completions >= FEWEST_STAYS && observation.interactions > 0)
    .map((sighting) => {
      const { resource, observation } = sighting;
      return {
        rates: ratesOf(sighting),
        anchor: anchorOf(resource, observation, servers),
        demand: workDone(resource, servers) / observation.interactions,
        error: demandError(resource, observation, servers),
      };
    })
    .filter(({ demand }) => demand > 0);
}

function hasBatchJobs({ resource, populations }: Sighting): boolean {
  return populations.some(
    ({ kind, totals }) => (kind === 'batch' || kind === 'silent') && usageAt(resource.name, totals),
  );
}

function ratesByQueueLength(departures: Departures, { byQueueLength }: StationSummary, servers: number): Rate[] {
  const counts = new Map(departures.byQueueLength);
  return byQueueLength.map(([jobs, seconds]) => ({
    crowding: crowdingOf(jobs, servers),
    seconds: seconds * Math.min(jobs, servers),
    count: counts.get(jobs) ?? 0,
  }));
}

function ratesByService({ gapsByQueueLength }: Departures): Rate[] {
  return gapsByQueueLength.map(([crowding, seconds, count]) => ({ crowding, seconds, count }));
}
