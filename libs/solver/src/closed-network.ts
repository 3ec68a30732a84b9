/**
 * The exact solution of a closed, single-class, product-form network (Gordon and Newell; Moore 1971, chapter III).
 *
 * Stations are joined one at a time from each end of the list. For station i, the joins up to and including it say
 * what it holds given n jobs in that part, and the joins after it say how likely each n is.
 * Domain: a whole number of users from 1. Time: users * total servers. Memory: users * stations.
 */
import { ModelError } from '@kneepoint/model';
import { addStation } from './add-station';
import { canQueue, unloadedTime, type StationDemand } from './demands';
import { probabilitiesFromRatios } from './wide-range';

const MOST_USERS = 1e6;
const MOST_USERS_TIMES_STATIONS = 5e7;
const MOST_USERS_TIMES_SERVERS = 1e9;

export interface NetworkState {
  throughput: number;
  /** In the order of the stations given. Utilisation is per server, and so 0 at a delay. */
  stations: { queueLength: number; utilization: number }[];
}

export function solveClosedNetwork(stations: readonly StationDemand[], thinkTime: number, users: number): NetworkState {
  // A server for every user is a delay, and far cheaper to solve as one.
  const queues = stations.filter((each) => canQueue(each) && (each.loadDependent || each.constantFrom < users));
  checkSize(queues, users);
  const delay = thinkTime + unloadedTime(stations.filter((station) => !queues.includes(station)));

  const paceAfter: (Float64Array | undefined)[] = [undefined];
  for (const station of queues.slice(1).reverse()) {
    paceAfter.push(addStation(paceAfter.at(-1) ?? new Float64Array(users + 1), station).pace);
  }

  const solved = new Map<StationDemand, { queueLength: number; busy: number }>();
  let pace: Float64Array = new Float64Array(users + 1).map((_, jobs) => (jobs ? delay / jobs : 0));
  for (const station of queues) {
    const part = addStation(pace, station);
    const rest = paceAfter.pop();
    const chances = rest && probabilitiesFromRatios(users, (jobs) => part.pace[jobs]! / rest[users - jobs + 1]!);
    const mean = (values: Float64Array): number => (chances ? dot(chances, values) : values[users]!);
    solved.set(station, { queueLength: mean(part.queueLength), busy: station.loadDependent ? mean(part.busy) : 0 });
    pace = part.pace;
  }

  const throughput = 1 / pace[users]!;
  return {
    throughput,
    stations: stations.map((station) => {
      const inService = throughput * station.demandAt(1);
      const { queueLength = inService, busy = 0 } = solved.get(station) ?? {};
      return { queueLength, utilization: Math.min(1, station.loadDependent ? busy : inService / station.constantFrom) };
    }),
  };
}

function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index]! * right[index]!;
  return sum;
}

function checkSize(queues: readonly StationDemand[], users: number): void {
  const servers = queues.reduce((sum, station) => sum + Math.min(station.constantFrom, users), 0);
  for (const [measure, size, limit] of [
    ['users', users, MOST_USERS],
    ['users times stations', users * queues.length, MOST_USERS_TIMES_STATIONS],
    ['users times servers', users * servers, MOST_USERS_TIMES_SERVERS],
  ] as const) {
    if (size <= limit) continue;
    const [shownSize, shownLimit] = [size.toLocaleString('en-US'), limit.toLocaleString('en-US')];
    throw new ModelError(['users'], `too large to solve: ${measure} is ${shownSize}, and the limit is ${shownLimit}`);
  }
}
