import { TERMINAL, routingOf, type Cap, type Workload } from '@kneepoint/model';
import type { StationDemand } from '../network/demands';
import type { Solution } from '../network/network-solution';
import { closedOccupancies } from '../product-form/distributions';
import { openQueue } from '../product-form/open-queue';
import type { Percentiles } from '../solution';
import { approximatePercentiles } from './approximate';
import { closedQueuePercentiles, openQueuePercentiles } from './one-queue';

/** For a network of one class. They are exact where an interaction is one visit to one exponential queue. */
export function responsePercentiles(
  demands: StationDemand[],
  load: Workload,
  solution: Solution,
  limits: Cap[],
): Percentiles {
  const { stations, caps = [], exact } = solution;
  const station =
    exact && caps.length === 0 && Number.isInteger(load.users ?? 0) ? onlyVisit(demands, load) : undefined;
  if (!station) {
    const capped = limits.map((cap, index) => ({ ...cap, ...caps[index]! }));
    return approximatePercentiles({ load, demands, own: stations, overall: stations, users: load.users ?? 0 }, capped);
  }

  const serviceTime = station.demandAt(1);
  if (station.constantFrom >= (load.users ?? Infinity)) return openQueuePercentiles(0, serviceTime, serviceTime);
  if (load.users === undefined) {
    const { waitProbability, utilization } = openQueue(station, load.arrivalRate);
    return openQueuePercentiles(waitProbability, serviceTime / (station.constantFrom * (1 - utilization)), serviceTime);
  }
  const found = closedOccupancies([station], load.thinkTime, load.users - 1).get(station)!;
  return closedQueuePercentiles(found, station.constantFrom, serviceTime);
}

function onlyVisit(demands: StationDemand[], load: Workload): StationDemand | undefined {
  const [station, ...others] = demands.filter(({ visits }) => visits > 0);
  if (!station || others.length > 0 || station.loadDependent || station.isShared || station.variability !== 1)
    return undefined;
  const routes = routingOf(load);
  return routes.get(TERMINAL)?.length === 1 && routes.get(station.name)?.length === 1 ? station : undefined;
}
