import { parseModel, type Model, type Servers } from '@kneepoint/model';
import { solveClosedNetwork, type NetworkState } from './closed-network';
import { stationDemands, type StationDemand } from './demands';
import { findSaturation, type Saturation } from './saturation';

export interface StationSolution {
  name: string;
  servers: Servers;
  visits: number;
  /** Per server. For a load-dependent station, the chance that it is not empty; for a delay, 0. */
  utilization: number;
  /** Includes the jobs in service. */
  queueLength: number;
  /** Waiting and service, over all the visits of one interaction. */
  residenceTime: number;
}

export interface Solution {
  users: number;
  thinkTime: number;
  responseTime: number;
  /** Interactions a second. */
  throughput: number;
  saturation: Saturation;
  stations: StationSolution[];
  warnings: string[];
}

/** Solves a closed model exactly. Throws a ModelError if it is invalid or too large. */
export function solve(input: Model): Solution {
  const { model, warnings } = parseModel(input);
  const { users, thinkTime } = model;
  const demands = stationDemands(model);
  const { throughput, stations: states } = interpolate(demands, thinkTime, users);
  const stations = demands.map(({ name, servers, visits }, index) => {
    const { utilization, queueLength } = states[index]!;
    return { name, servers, visits, utilization, queueLength, residenceTime: queueLength / throughput };
  });
  return {
    users,
    thinkTime,
    // Not users / throughput - thinkTime, which cancels when the response is tiny beside think time.
    responseTime: stations.reduce((sum, station) => sum + station.residenceTime, 0),
    throughput,
    saturation: findSaturation(demands, thinkTime, warnings),
    stations,
    warnings,
  };
}

/** 30.25 users is 30 for three quarters of the time and 31 for the rest, which keeps Little's law exact. */
function interpolate(stations: readonly StationDemand[], thinkTime: number, users: number): NetworkState {
  const above = solveClosedNetwork(stations, thinkTime, Math.ceil(users));
  if (Number.isInteger(users)) return above;
  const below = users > 1 ? solveClosedNetwork(stations, thinkTime, Math.floor(users)) : undefined;
  const share = users - Math.floor(users);
  const mix = (low: number | undefined, high: number): number => (1 - share) * (low ?? 0) + share * high;
  return {
    throughput: mix(below?.throughput, above.throughput),
    stations: above.stations.map(({ queueLength, utilization }, index) => ({
      queueLength: mix(below?.stations[index]!.queueLength, queueLength),
      utilization: mix(below?.stations[index]!.utilization, utilization),
    })),
  };
}
