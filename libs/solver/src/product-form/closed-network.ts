/**
 * The exact solution of a closed, single-class, product-form network (Gordon and Newell; Moore 1971, chapter III).
 *
 * Stations are joined one at a time from each end of the list. For station i, the joins up to and including it say
 * what it holds given n jobs in that part, and the joins after it say how likely each n is.
 * Domain: a whole number of users from 1. Time: users * total servers. Memory: users * stations.
 */
import { canQueue, type StationDemand } from '../network/demands';
import type { NetworkState, Performance } from '../network/network-state';
import { dot, sum } from '../numerics/basics';
import { checkSize } from '../numerics/limits';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import { zeros } from '../numerics/zeros';
import { addStation } from './add-station';
import { meanValueAnalysis } from './mean-value';

const MOST_USERS = 1e6;
const MOST_USERS_TIMES_STATIONS = 5e7;
const MOST_USERS_TIMES_SERVERS = 1e9;

interface Queues {
  throughput: number;
  queueLengths: ArrayLike<number>;
  busy?: number[];
}

export function solveClosedNetwork(
  stations: readonly StationDemand[],
  thinkTime: number,
  users: number,
): NetworkState & { method: string } {
  const { queues, delay } = partition(stations, thinkTime, users);
  const isPlain = queues.every((station) => station.constantFrom === 1);
  const { throughput, queueLengths, busy }: Queues = isPlain
    ? meanValueAnalysis(
        queues.map((station) => station.demandAt(1)),
        delay,
        users,
      )
    : convolve(queues, delay, users);

  let next = 0;
  return {
    method: isPlain ? 'mean-value-analysis' : 'convolution',
    throughput,
    stations: stations.map((station) => {
      const offered = throughput * station.demandAt(1);
      const index = queues[next] === station ? next++ : -1;
      const utilization = station.loadDependent ? (busy?.[index] ?? offered) : offered / station.constantFrom;
      return { queueLength: queueLengths[index] ?? offered, utilization: Math.min(1, utilization) };
    }),
  };
}

/** Every population from `fewest` to `users`, in one pass. */
export function closedCurve(
  stations: readonly StationDemand[],
  thinkTime: number,
  users: number,
  fewest = 1,
): Performance[] {
  const { queues, delay } = partition(stations, thinkTime, users);
  const delayed = sum(stations, (station) => (isQueue(station, users) ? 0 : station.demandAt(1)));
  const single = queues.filter(({ constantFrom }) => constantFrom === 1).map((station) => station.demandAt(1));
  const curve: Performance[] = [];
  if (single.length === queues.length) {
    meanValueAnalysis(single, delay, users, (population, throughput, queueTime) => {
      if (population >= fewest) curve.push({ responseTime: delayed + queueTime, throughput });
    });
    return curve;
  }

  let pace = delayPace(delay, users);
  let queued = zeros(users + 1);
  meanValueAnalysis(single, delay, single.length > 0 ? users : 0, (population, throughput, queueTime) => {
    pace[population] = 1 / throughput;
    queued[population] = throughput * queueTime;
  });
  for (const station of queues)
    if (station.constantFrom > 1) ({ pace, queueLength: queued } = addStation(pace, station, queued));
  for (let population = fewest; population <= users; population++)
    curve.push({ responseTime: delayed + queued[population]! * pace[population]!, throughput: 1 / pace[population]! });
  return curve;
}

/** Separates the stations where jobs can wait from the rest, which add up to one delay, and checks the size. */
export function partition(
  stations: readonly StationDemand[],
  thinkTime: number,
  users: number,
): { queues: StationDemand[]; delay: number } {
  const queues = stations.filter((station) => isQueue(station, users));
  const servers = sum(queues, (station) => Math.min(station.constantFrom, users));
  checkSize(['users'], 'users', users, MOST_USERS);
  checkSize(['users'], 'users times stations', users * queues.length, MOST_USERS_TIMES_STATIONS);
  checkSize(['users'], 'users times servers', users * servers, MOST_USERS_TIMES_SERVERS);
  return { queues, delay: thinkTime + sum(stations, (station) => (isQueue(station, users) ? 0 : station.demandAt(1))) };
}

/** A server for every user is a delay, and far cheaper to solve as one. */
function isQueue(station: StationDemand, users: number): boolean {
  return canQueue(station) && (station.loadDependent || station.constantFrom < users);
}

export function delayPace(delay: number, users: number): Float64Array {
  const pace = zeros(users + 1);
  for (let jobs = 1; jobs <= users; jobs++) pace[jobs] = delay / jobs;
  return pace;
}

function convolve(queues: readonly StationDemand[], delay: number, users: number): Queues {
  const paceAfter: (Float64Array | undefined)[] = [undefined];
  for (const station of queues.slice(1).reverse()) {
    paceAfter.push(addStation(paceAfter.at(-1) ?? delayPace(0, users), station).pace);
  }

  const [queueLengths, busy]: [number[], number[]] = [[], []];
  let pace = delayPace(delay, users);
  for (const station of queues) {
    const part = addStation(pace, station);
    const rest = paceAfter.pop();
    const chances = rest && probabilitiesFromRatios(users, (jobs) => part.pace[jobs]! / rest[users - jobs + 1]!);
    const mean = (values: Float64Array): number => (chances ? dot(chances, values) : values[users]!);
    queueLengths.push(mean(part.queueLength));
    busy.push(station.loadDependent ? mean(part.busy) : 0);
    pace = part.pace;
  }
  return { throughput: 1 / pace[users]!, queueLengths, busy };
}
