import { compareKeys } from '@kneepoint/trace';
import { compareRows } from '../rows';
import {
  emptyCounters,
  WHOLE_RESOURCE,
  type CountedClass,
  type CountedResource,
  type Counters,
  type CounterSlice,
} from './counters';
import { mergeCounters } from './merge-counters';

/** One class's requests in one interval, summed over replicas. Without a route, its name is `NO_CLASS`. */
export interface ClassInterval {
  name: string;
  requests: number;
  failures?: number | undefined;
  /** The sum of their durations, in seconds. */
  responseTime?: number | undefined;
}

type Described = 'host' | 'container' | 'holds' | 'servers';
type Summed = 'completions' | 'waitingTime' | 'stolenTime' | 'throttledTime';

/** One resource in one interval, summed over replicas. The fields are those of `CountedResource`. */
export interface ResourceInterval extends Pick<CountedResource, 'name' | 'kind' | 'busyTime' | Described | Summed> {
  copies?: number | undefined;
  /** Its busy time is a gauge's reading times the interval. */
  gauged?: boolean | undefined;
  /** Busy server-seconds of each process or service. */
  byConsumer?: ReadonlyMap<string, number> | undefined;
}

/**
 * What the counters rose by between two instants, with every series brought to those same instants. Whatever was not
 * measured is left out, never given as zero. Names are unique within each list.
 */
export interface CounterInterval {
  start: number;
  seconds: number;
  /** Absent if requests were not counted; empty if they were, and there were none. */
  classes?: readonly ClassInterval[] | undefined;
  resources: readonly ResourceInterval[];
  /** Requests completed by each replica that was up. */
  replicas?: ReadonlyMap<string, number> | undefined;
}

/**
 * The counters with one more interval, which comes after those that they hold.
 *
 * @example
 * addInterval(emptyCounters(), {
 *   start: 0,
 *   seconds: 15,
 *   classes: [{ name: 'GET /search', requests: 300, responseTime: 9 }],
 *   resources: [{ name: 'cpu', kind: 'processors', servers: 4, busyTime: 6 }],
 * });
 */
export function addInterval(counters: Counters, interval: CounterInterval): Counters {
  const { seconds, classes } = interval;
  const resources = interval.resources.map((resource) => countResource(resource, seconds)).sort(byName);
  const counted = (classes ?? []).filter(({ requests }) => requests > 0).map(countClass);
  counted.sort(byName);
  return mergeCounters(counters, {
    ...emptyCounters(),
    seconds,
    requestSeconds: classes ? seconds : 0,
    classes: counted,
    resources,
    replicas: countReplicas(interval),
    slices: classes ? [sliceOf(interval, counted, resources)] : [],
  });
}

function byName(left: { name: string }, right: { name: string }): number {
  return compareKeys(left.name, right.name);
}

function countClass({ name, requests, failures = 0, responseTime }: ClassInterval): CountedClass {
  return {
    name,
    requests,
    failures,
    timed: responseTime === undefined ? 0 : requests,
    responseTime: responseTime ?? 0,
  };
}

function countResource(resource: ResourceInterval, seconds: number): CountedResource {
  const { gauged, byConsumer = [], copies = 1, ...given } = resource;
  const consumers = [...byConsumer].map(([name, busyTime]): [string, number, number] => [name, seconds, busyTime]);
  // An undefined field would hide an earlier interval's value in a merge.
  const known = Object.fromEntries(
    Object.entries<unknown>(given).filter(([, value]) => value !== undefined),
  ) as typeof given;
  return {
    ...known,
    copies,
    seconds,
    serverTime: (resource.servers ?? 0) * seconds,
    gaugedSeconds: gauged ? seconds : 0,
    byConsumer: consumers.sort((left, right) => compareRows(left, right)),
  };
}

function countReplicas({ seconds, replicas }: CounterInterval): Counters['replicas'] {
  if (!replicas) return [];
  const evenShare = [...replicas.values()].reduce((total, requests) => total + requests, 0) / replicas.size;
  const rows: Counters['replicas'] = [...replicas].map(([name, requests]) => [name, seconds, requests, evenShare]);
  return rows.sort((left, right) => compareRows(left, right));
}

function sliceOf(
  { start, seconds }: CounterInterval,
  classes: readonly CountedClass[],
  resources: readonly CountedResource[],
): CounterSlice {
  const total = classes.reduce((sum, { requests }) => sum + requests, 0);
  const busy: CounterSlice['busy'] = [];
  for (const { name, busyTime, stolenTime = 0, byConsumer } of resources) {
    busy.push([name, WHOLE_RESOURCE, seconds, busyTime + stolenTime, total]);
    for (const [consumer, , consumed] of byConsumer)
      if (consumer !== WHOLE_RESOURCE) busy.push([name, consumer, seconds, consumed, total]);
  }
  return { start, seconds, requests: classes.map(({ name, requests }) => [name, requests]), busy };
}
