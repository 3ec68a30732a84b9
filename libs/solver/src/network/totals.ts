/** Intervals and curves solve a model dozens of times for its totals alone, which cost a fraction of a whole solution. */
import { trustedNetwork, type Model, type Station, type Workload } from '@kneepoint/model';
import { flowTotalsAt } from '../flows/solve-flows';
import { highest, sum } from '../numerics/basics';
import { closedCurve } from '../product-form/closed-network';
import { openQueue } from '../product-form/open-queue';
import { isNonExponentialQueue, limitingDemand, stationDemands, unloadedTime, type StationDemand } from './demands';
import type { Performance } from './network-state';
import { hasReplicas } from './replicas';
import { closedPeak, withoutCollapse } from './retrograde';
import { UNKNOWN_SATURATION, findSaturation, type Saturation } from './saturation';

/** Nearer its limit than this, an arrival rate may count as an overload. */
const SURELY_STABLE = 1 - 1e-6;

export interface Totals extends Performance {
  saturation: Pick<Saturation, 'users' | 'throughput' | 'bottleneck'>;
}

/**
 * As `solve` gives them, for a valid network of one class, with a flow or in product form. Nothing for any other, nor
 * for an overload, which is for `solve` to tell.
 */
export function solveTotals(model: Model): Totals | undefined {
  const [totals] = solveTotalsAt(model, [model.users ?? model.arrivalRate ?? NaN]);
  return totals;
}

/** The same with each of these in place of the model's users, or of its arrival rate, for little more than one costs. */
export function solveTotalsAt(model: Model, loads: readonly number[]): (Totals | undefined)[] {
  if (model.classes ?? model.caps ?? model.batchJobs ?? model.method) return [];
  if (model.flow) return flowTotalsAt(model, workloadIn(model), loads);
  if (hasReplicas(model) || (model.arrivalVariability ?? 1) !== 1) return [];
  const load = workloadIn(model);
  const stations = stationDemands(load);
  if (stations.some(isNonExponentialQueue)) return [];
  return load.users === undefined ? openTotals(stations, loads) : closedTotals(stations, load.thinkTime, loads);
}

function closedTotals(stations: StationDemand[], thinkTime: number, loads: readonly number[]): Totals[] {
  const fewest = Math.floor(Math.min(...loads));
  if (!(fewest >= 1)) return [];
  const curve = closedCurve(stations, thinkTime, Math.ceil(Math.max(...loads)), fewest);
  const saturation = closedLimit(stations, thinkTime);
  return loads.map((users) => {
    // Fractional users are a mixture of the whole numbers on each side.
    const below = curve[Math.floor(users) - fewest]!;
    const above = curve[Math.ceil(users) - fewest]!;
    const fromBelow = (1 - (users % 1)) * below.throughput;
    const fromAbove = (users % 1) * above.throughput;
    const throughput = fromBelow + fromAbove;
    const responseTime = (fromBelow * below.responseTime + fromAbove * above.responseTime) / throughput;
    return { responseTime, throughput, saturation };
  });
}

function openTotals(given: StationDemand[], rates: readonly number[]): (Totals | undefined)[] {
  const stations = given.map(withoutCollapse);
  const saturation = findSaturation(stations, undefined, []);
  return rates.map((throughput) => {
    if (!(throughput < SURELY_STABLE * (saturation.throughput ?? Infinity))) return undefined;
    const responseTime = sum(stations, (station) => openQueue(station, throughput).queueLength / throughput);
    return { responseTime, throughput, saturation };
  });
}

/** A model in which nothing is left to its defaults is its own workload. */
function workloadIn(model: Model): Workload {
  const { users, thinkTime, arrivalRate, stations, transitions, flow } = model;
  const isComplete = ({ visits, drum, overlap, kind, servers }: Station): boolean =>
    (flow ?? visits) !== undefined && !drum && !overlap && (kind !== 'delay' || servers !== undefined);
  if (!transitions && stations.every(isComplete)) {
    if (users !== undefined && thinkTime !== undefined) return { users, thinkTime, stations, flow };
    if (arrivalRate !== undefined) return { arrivalRate, stations, flow };
  }
  const [workload] = trustedNetwork(model).workloads;
  return workload;
}

function closedLimit(stations: StationDemand[], thinkTime: number): Totals['saturation'] {
  const bottleneck = highest(stations, limitingDemand);
  const throughput = 1 / limitingDemand(bottleneck);
  if (throughput === Infinity) return UNKNOWN_SATURATION;
  const peak = closedPeak(stations, thinkTime, bottleneck);
  return {
    users: peak?.users ?? (thinkTime + unloadedTime(stations)) * throughput,
    throughput: peak?.throughput ?? throughput,
    bottleneck: bottleneck.name,
  };
}
