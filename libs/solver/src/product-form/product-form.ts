/** The exact solution for one class, open or closed, at any load. */
import type { Workload } from '@kneepoint/model';
import { limitingDemand, type StationDemand } from '../network/demands';
import type { NetworkState } from '../network/network-state';
import { sum } from '../numerics/basics';
import { checkSize, checkStable } from '../numerics/limits';
import { solveClosedNetwork } from './closed-network';
import { closedOccupancies } from './distributions';
import { openOccupancy, openQueue, type Occupancy } from './open-queue';

const MOST_JOBS_LISTED = 1e6;

export function solveProductForm(
  stations: readonly StationDemand[],
  load: Workload,
): NetworkState & { method: string } {
  if (load.users === undefined) {
    const throughput = load.arrivalRate;
    checkStable(
      ['arrivalRate'],
      stations.map((each) => ({ name: each.name, load: throughput * limitingDemand(each) })),
    );
    const states = stations.map((station) => openQueue(station, throughput));
    return {
      method: 'jackson',
      throughput,
      stations: states.map(({ queueLength, utilization }) => ({ queueLength, utilization })),
    };
  }

  if (Number.isInteger(load.users)) return solveClosedNetwork(stations, load.thinkTime, load.users);
  const parts = wholePopulations(load.users).map(({ users, share }) => ({
    share,
    state: solveClosedNetwork(stations, load.thinkTime, users),
  }));
  const mix = (valueOf: (state: NetworkState) => number): number =>
    sum(parts, (part) => part.share * valueOf(part.state));
  return {
    method: parts[0]!.state.method,
    throughput: mix((state) => state.throughput),
    stations: stations.map((_, index) => ({
      queueLength: mix((state) => state.stations[index]!.queueLength),
      utilization: mix((state) => state.stations[index]!.utilization),
    })),
  };
}

/** The distribution of jobs at each of `wanted`, which must be among `stations`. */
export function occupanciesOf(
  stations: readonly StationDemand[],
  load: Workload,
  wanted: readonly StationDemand[],
): Occupancy[] {
  if (load.users === undefined) return wanted.map((station) => boundedOpenOccupancy(station, load.arrivalRate));
  const mixed = wanted.map(() => new Float64Array(Math.ceil(load.users) + 1).fill(Math.max(0, 1 - load.users), 0, 1));
  for (const { users, share } of wholePopulations(load.users)) {
    const found = closedOccupancies(stations, load.thinkTime, users, wanted);
    wanted.forEach((station, index) => {
      (found.get(station) ?? Float64Array.of(1)).forEach((chance, jobs) => (mixed[index]![jobs]! += share * chance));
    });
  }
  return mixed.map((probabilities) => ({ probabilities, tailRatio: 0 }));
}

export function boundedOpenOccupancy(station: StationDemand, throughput: number): Occupancy {
  const jobs = station.loadDependent ? 0 : throughput * station.demandAt(1);
  checkSize(['stations'], `the distribution's length at ${JSON.stringify(station.name)}`, jobs, MOST_JOBS_LISTED);
  return openOccupancy(station, throughput);
}

/** 30.25 users is 30 for three quarters of the time and 31 for the rest, which keeps Little's law exact. */
function wholePopulations(users: number): { users: number; share: number }[] {
  const [below, excess] = [Math.floor(users), users % 1];
  return [
    { users: below + 1, share: excess },
    { users: below, share: 1 - excess },
  ].filter((part) => part.users > 0 && part.share > 0);
}
