import { fitStages, type Workload } from '@kneepoint/model';
import { sum } from '../numerics/basics';
import { jobsInService, limitingDemand, type StationDemand } from './demands';
import type { Load, StationSolution } from './network-solution';
import type { NetworkState } from './network-state';

/** `cycle` is the time from one of a user's requests to the next, where stations have a cycle time. */
export function describeStations(
  stations: readonly StationDemand[],
  state: NetworkState,
  cycle?: number,
): StationSolution[] {
  const { throughput } = state;
  const largestDemand = Math.max(...stations.map(limitingDemand));
  return stations.map((station, index) => {
    const { name, servers, visits, variability } = station;
    const { utilization, queueLength, arrivalVariability } = state.stations[index]!;
    const residenceTime = queueLength / throughput;
    // Only a station with an overlap has both a list of times and several servers.
    const isHeld = station.loadDependent && servers !== 1;
    const inService = isHeld ? throughput * station.demandAt(1) : jobsInService(station, utilization, throughput);
    const waiting = Math.max(0, queueLength - inService);
    const solution: StationSolution = {
      name,
      servers,
      visits,
      utilization: isHeld ? Math.min(1, throughput * limitingDemand(station)) : utilization,
      queueLength,
      residenceTime,
      visitTime: visits > 0 ? residenceTime / visits : null,
      waitingTime: visits > 0 ? waiting / throughput / visits : null,
      cycleTime: visits > 0 && cycle !== undefined ? Math.max(0, cycle - residenceTime) / visits : null,
      balance: largestDemand > 0 ? limitingDemand(station) / largestDemand : 0,
    };
    if (arrivalVariability !== undefined) solution.arrivalVariability = arrivalVariability;
    if (variability !== 1 && visits > 0) {
      const serviceTime = station.demandAt(1) / visits;
      solution.stages = fitStages(serviceTime, variability * serviceTime ** 2);
    }
    return solution;
  });
}

/** Not users / throughput - thinkTime, which cancels when the response is tiny beside think time. */
export function totalResidence(stations: readonly StationSolution[]): number {
  return sum(stations, (station) => station.residenceTime);
}

export function describeLoad(load: Workload): Load {
  return load.users === undefined
    ? { users: null, thinkTime: null, arrivalRate: load.arrivalRate }
    : { users: load.users, thinkTime: load.thinkTime, arrivalRate: null };
}
