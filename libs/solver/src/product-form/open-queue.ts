/**
 * One station fed by a Poisson stream: M/M/m (Allen 1980, Table 2; Kleinrock, Fig 4), or any load-dependent rate.
 * By Jackson's theorem this is also each station of an open network, and each but the bottleneck of a saturated
 * closed one (Moore 1971, III.4). The load must be under capacity. Cost: servers.
 */
import { canQueue, limitingDemand, type StationDemand } from '../network/demands';
import type { StationState } from '../network/network-state';
import { probabilitiesFromRatios } from '../numerics/wide-range';

export interface OpenQueue extends StationState {
  /** Mean jobs not in service. */
  waiting: number;
  /** Erlang's C: the chance that an arrival finds every server busy. */
  waitProbability: number;
}

/** The chances of 0, 1, ... jobs. Beyond the last, each is `tailRatio` times the one before. */
export interface Occupancy {
  probabilities: Float64Array;
  tailRatio: number;
}

export function openQueue(station: StationDemand, throughput: number): OpenQueue {
  const offered = throughput * station.demandAt(1);
  if (!canQueue(station)) return { queueLength: offered, utilization: 0, waiting: 0, waitProbability: 0 };

  // Shares among the states so far, because the weights themselves overflow with many servers.
  let last = 1;
  let occupied = 0;
  let behindFirst = 0;
  const { constantFrom } = station;
  for (let jobs = 1; jobs < constantFrom && last > 0; jobs++) {
    const added = last * throughput * station.demandAt(jobs);
    last = added / (1 + added);
    occupied = (occupied + added) / (1 + added);
    behindFirst = (behindFirst + added * (jobs - 1)) / (1 + added);
  }
  const load = throughput * limitingDemand(station);
  const tail = (last * load) / (1 - load);
  const waitProbability = tail / (1 + tail);
  const beyond = (waitProbability * load) / (1 - load);
  if (!station.loadDependent)
    return { queueLength: offered + beyond, utilization: load, waiting: beyond, waitProbability };

  const utilization = (occupied + tail) / (1 + tail);
  const waiting = behindFirst / (1 + tail) + waitProbability * (constantFrom - 1) + beyond;
  return { queueLength: utilization + waiting, utilization, waiting, waitProbability: utilization };
}

export function openOccupancy(station: StationDemand, throughput: number): Occupancy {
  const offered = throughput * station.demandAt(1);
  // With servers to spare the count is Poisson, and this far above its mean nothing is left.
  const negligibleFrom = station.loadDependent ? Infinity : Math.ceil(offered + 12 * Math.sqrt(offered) + 40);
  const last = Math.min(station.constantFrom, negligibleFrom);
  const probabilities = probabilitiesFromRatios(last, (jobs) => throughput * station.demandAt(jobs));
  const tailRatio = throughput * station.demandAt(last + 1);
  const total = 1 + (probabilities[last]! * tailRatio) / (1 - tailRatio);
  return { probabilities: probabilities.map((probability) => probability / total), tailRatio };
}
