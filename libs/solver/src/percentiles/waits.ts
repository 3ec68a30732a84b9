/** The shape of each wait in a network, inferred from its mean and from how busy the servers are. */
import type { Workload } from '@kneepoint/model';
import { canQueue, plainStation, type StationDemand } from '../network/demands';
import type { CapSolution, StationSolution } from '../network/network-solution';
import { sum } from '../numerics/basics';
import { openQueue } from '../product-form/open-queue';

const LEAST_CHANCE = 1e-9;

export interface Circumstances {
  load: Workload;
  demands: StationDemand[];
  /** The stations as this class meets them, and as all classes load them. */
  own: StationSolution[];
  overall: StationSolution[];
  /** In all the closed classes. */
  users: number;
  /** `entries` is how often an interaction is admitted. */
  caps: (CapSolution & { entries: number })[];
}

/** A wait that is nil or else, as in Pollaczek and Khinchin's formula, a sum of what remains of some services. */
export interface Wait {
  mean: number;
  chance: number;
  /** Given that there is a wait: its variability, and the part of that which comes from the queue's length. */
  variability: number;
  fromLength: number;
  /** 1 where the queue's length varies as an open one's does, and 0 where it holds all the users there are. */
  openness: number;
}

export interface Queue {
  mean: number;
  servers: number;
  utilization: number;
  /** Between completions while all servers are busy, and its variability. */
  interval: number;
  variability: number;
  queueLength: number;
  waiting: number;
}

/** At each station, then for admission under each cap. */
export function findWaits(circumstances: Circumstances): Wait[] {
  const { load, users } = circumstances;
  return waitsAt(queuesOf(circumstances), load.users === undefined ? null : users);
}

/**
 * `users` are those of all the closed classes, or null for a job of an open one. `peakedness` is the variance of the
 * number thinking over its mean.
 */
export function waitsAt(queues: readonly Queue[], users: number | null, peakedness = 1): Wait[] {
  const othersShare = users === null ? 1 : Math.max(0, 1 - 1 / users);
  const chances = queues.map(({ servers, utilization }) =>
    Math.max(LEAST_CHANCE, erlangC(servers, utilization * othersShare)),
  );

  // A closed population narrows each queue's spread: its jobs can come only from the thinkers and the other queues.
  const openVariances = queues.map(({ queueLength, waiting }, index) => queueLength + waiting ** 2 / chances[index]!);
  const thinkers = Math.max(0, (users ?? 0) - sum(queues, (queue) => queue.queueLength));
  const allVariance = users === null ? Infinity : peakedness * thinkers + sum(openVariances, (variance) => variance);

  return queues.map(({ mean, interval, variability }, index) => {
    if (mean === 0) return { mean, chance: 1, variability: 0, fromLength: 0, openness: 1 };
    const remainder = (interval * (1 + variability)) / 2;
    const chance = Math.min(chances[index]!, mean / Math.min(interval, remainder));
    const remainders = Math.max(1, mean / chance / remainder);
    const openness = Math.max(0, 1 - openVariances[index]! / allVariance);
    const fromLength = openness * (1 - 1 / remainders);
    return {
      mean,
      chance,
      fromLength,
      openness,
      variability: fromLength + remainderVariability(variability) / remainders,
    };
  });
}

/** The variance of a visit's time, relative to its mean, that comes from the queue found. */
export function varianceFromQueue({ mean, chance, fromLength }: Wait, visitTime: number): number {
  return mean && (mean / visitTime) ** 2 * ((1 + fromLength) / chance - 1);
}

/** The part of it that lasts to the next visit, set so that the variance under sharing comes out right for M/M/1. */
export function lastingVariance(wait: Wait, visitTime: number): number {
  const fromQueue = varianceFromQueue(wait, visitTime);
  return fromQueue / (2 - Math.min(1, fromQueue));
}

function queuesOf({ demands, own, overall, caps }: Circumstances): Queue[] {
  const stations = demands.map((station, index): Queue => {
    const { utilization, visitTime, waitingTime, queueLength } = overall[index]!;
    const servers = canQueue(station) && !station.loadDependent ? station.constantFrom : 1;
    return {
      mean: canQueue(station) ? own[index]!.waitingTime! : 0,
      servers,
      utilization,
      interval: Math.max(0, (visitTime ?? 0) - (waitingTime ?? 0)) / servers,
      variability: station.isShared ? 1 : station.variability,
      queueLength,
      waiting: station.servers === 'infinite' ? 0 : Math.max(0, queueLength - utilization * servers),
    };
  });
  const admissions = caps.map(({ limit, admitted, waiting, waitingTime, entries }): Queue => {
    const mean = waitingTime && waitingTime / entries;
    // By Little's law, mean / waiting is the time between admissions.
    return {
      mean,
      servers: limit,
      utilization: admitted / limit,
      interval: mean / waiting,
      variability: 1,
      queueLength: waiting,
      waiting,
    };
  });
  return [...stations, ...admissions];
}

/** From the third moment of a gamma distribution below 1, and of the balanced hyperexponential above. */
function remainderVariability(variability: number): number {
  return (variability > 1 ? 4 * variability : (4 * (1 + 2 * variability)) / 3) / (1 + variability) - 1;
}

function erlangC(servers: number, utilization: number): number {
  return openQueue(plainStation(servers, servers), Math.min(utilization, 1 - LEAST_CHANCE)).waitProbability;
}
