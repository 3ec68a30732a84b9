/** Adds to an observation what its spans show: how requests run, and resources that nothing counted. */
import { ENOUGH_TREES } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { OUTSIDE } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { isSampled, type Observation, type ResourceObservation, type TracedResource } from '../observation';
import { inferServers } from '../stations/infer-servers';
import { busyTimeWith } from '../stations/stays';
import { treesOf } from './evidence';
import { findHiddenPools, type HiddenPool } from './hidden-pools';
import { effectsAmong, findSharing, type SharedGroup } from './sharing';

/** The observation with its requests' structure, and with any pool that only the spans show. */
export function withCalls(observation: Observation, window: WindowSummary): Observation {
  const { detail, stations } = window;
  const calls = detail?.calls;
  if (!calls) return observation;
  const countOf = (name: string): number => sum(treesOf(name, calls.classes), ({ root }) => root.time.count);
  const isTold = detail.classes.every(({ name, responses }) => countOf(name) >= ENOUGH_TREES * responses.count);
  if (!isTold) return observation;

  const requests = sum(calls.classes, ({ root }) => root.time.count);
  const { resources } = observation;
  // A sample does not show who else was there.
  const isWhole = observation.requests !== undefined && !isSampled(observation);
  const pools = (isWhole ? findHiddenPools(calls) : []).map((pool) => {
    const twin = resources.find(({ meter, servers }) => meter?.counted.kind === 'pool' && servers === pool.size);
    return twin ? { ...pool, name: twin.name } : pool;
  });
  const all = withHiddenPools(resources, pools, observation.interactions / requests);
  const names = new Set<string>();
  const distinct = all.filter(({ name }) => !names.has(name) && names.add(name));
  const effects = effectsAmong(
    calls,
    new Set(distinct.filter(({ stays }) => isWhole && stays).map(({ name }) => name)),
  );
  const hosts = new Map(stations.map(({ name, host }) => [name, host]));
  const shared = findSharing(
    effects.filter(({ station, other }) => ![hosts.get(station), hosts.get(other)].includes(OUTSIDE)),
  );
  return Object.assign({}, observation, {
    resources: withSharedHosts(distinct, shared),
    calls: { classes: calls.classes, requests, pools, effects, shared, hosts },
  });
}

/** Seconds that the traces show at a station, and that were really spent waiting for these pools. */
function waitingAt(station: string, pools: readonly HiddenPool[]): number {
  return sum(
    pools,
    ({ caller, callee, gaps, waits, waitShare }) =>
      waitShare * ((caller === station ? gaps : 0) + (callee === station ? waits : 0)),
  );
}

/**
 * Each pool becomes a resource. A station whose stays held the wait is then known only by its time without it.
 * `scale` is the requests observed over those that said how they ran.
 */
function withHiddenPools(
  resources: readonly ResourceObservation[],
  pools: readonly HiddenPool[],
  scale: number,
): ResourceObservation[] {
  const relieved = resources.map((resource) => {
    const waited = scale * waitingAt(resource.name, pools);
    return resource.stays && waited > 0 ? withoutWait(resource, waited) : resource;
  });
  const held = pools.map(({ name, size, loans, held: seconds }): ResourceObservation => ({
    name,
    kind: 'service',
    servers: size,
    isInferred: true,
    completions: scale * loans,
    busyTime: scale * seconds,
  }));
  return [...relieved, ...held];
}

function withoutWait({ name, kind, servers, completions, stays }: TracedResource, waited: number): ResourceObservation {
  const busyTime = Math.max(0, stays.presentTime - waited);
  return { name, kind, servers, completions, busyTime, presentTime: busyTime };
}

/**
 * Services of one server each that slow together become one station, which is busy whenever any of them is. Where one
 * has several servers, the spans do not say how many are shared, and they stay apart.
 */
function withSharedHosts(
  resources: readonly ResourceObservation[],
  groups: readonly SharedGroup[],
): ResourceObservation[] {
  return groups.reduce(
    (all, { stations, together }) => {
      const members = all.flatMap(({ name, servers, stays }) => (stations.includes(name) && !servers && stays) || []);
      if (members.length < stations.length || members.some((stays) => inferServers(stays).servers !== 1)) return all;
      const host: ResourceObservation = {
        name: stations.join('+'),
        kind: 'cpu',
        servers: 1,
        isInferred: true,
        tenants: stations,
        completions: sum(members, ({ stays }) => stays.count),
        busyTime: together * sum(members, (stays) => busyTimeWith(stays, 1)),
        presentTime: sum(members, ({ presentTime }) => presentTime),
      };
      return [...all.filter(({ name }) => !stations.includes(name)), host];
    },
    [...resources],
  );
}
