/** Reports a network of several classes: each class, and all of them as one mean interaction. */
import { ModelError, within, type Network } from '@kneepoint/model';
import {
  canQueue,
  isNonExponentialQueue,
  limitingDemand,
  stationDemands,
  unloadedTime,
  type StationDemand,
} from '../network/demands';
import { describeLoad, describeStations, totalResidence } from '../network/describe-stations';
import type { ClassSolution, Solution } from '../network/network-solution';
import { NEVER_SATURATES, UNKNOWN_SATURATION, type Saturation } from '../network/saturation';
import { highest, sum } from '../numerics/basics';
import { approximatePercentiles } from '../percentiles/approximate';
import type { SolveOptions } from '../solution';
import { solveClassStates, type JobClass } from './class-states';

export function solveClasses({ model, workloads }: Network, options: SolveOptions): Solution {
  if (model.method === 'allen-cunneen' || model.method === 'stages') {
    throw new ModelError(['method'], `${model.method} cannot be used in a model with classes`);
  }
  const warnings: string[] = [];
  const classes = workloads.map((load, index) => ({
    load,
    demands: within(['classes', index], () => stationDemands(load)),
  }));
  const { method, states } = solveClassStates(classes, model.method, warnings);
  const throughput = sum(states, (state) => state.throughput);
  const mean = (valueOf: (each: JobClass) => number): number =>
    sum(classes, (each, index) => states[index]!.throughput * valueOf(each)) / throughput;

  const pooled = classes[0]!.demands.map((station, index): StationDemand => ({
    ...station,
    visits: mean(({ demands }) => demands[index]!.visits),
    demandAt: (jobs) => mean(({ demands }) => demands[index]!.demandAt(jobs)),
  }));
  const stations = describeStations(pooled, {
    throughput,
    stations: pooled.map((_, index) => ({
      queueLength: sum(states, (state) => state.stations[index]!.queueLength),
      utilization: Math.min(
        1,
        sum(states, (state) => state.stations[index]!.utilization),
      ),
    })),
  });

  const users = sum(workloads, (load) => load.users ?? 0);
  const classSolutions = classes.map(({ load, demands }, index): ClassSolution => {
    const own = describeStations(demands, states[index]!);
    const solution = {
      name: model.classes![index]!.name,
      ...describeLoad(load),
      responseTime: totalResidence(own),
      throughput: states[index]!.throughput,
      stations: own,
    };
    if (!options.percentiles) return solution;
    return {
      ...solution,
      percentiles: approximatePercentiles({ load, demands, own, overall: stations, users }),
    };
  });

  const outside = pooled.filter(
    (station, index) => isNonExponentialQueue(station) || hasUnequalService(classes, index),
  );
  if (outside.length > 0) {
    warnings.push(
      `Solved as processor sharing: ${outside.map(({ name }) => JSON.stringify(name)).join(', ')}. First come, first served ` +
        'is exact only if every class has the same exponential service; otherwise short jobs wait longer than shown.',
    );
  }
  if (options.distributions || options.curve)
    warnings.push('There are no distributions or curve for a model with classes.');
  return {
    type: 'network',
    method,
    exact: method !== 'linearizer' && outside.length === 0,
    users: users || null,
    thinkTime: null,
    arrivalRate: sum(workloads, (load) => load.arrivalRate ?? 0) || null,
    responseTime: totalResidence(stations),
    throughput,
    saturation: saturationOf(classes, users, warnings),
    stations,
    classes: classSolutions,
    warnings,
  };
}

function hasUnequalService(classes: JobClass[], index: number): boolean {
  const queued = classes
    .map(({ demands }) => demands[index]!)
    .filter((station) => canQueue(station) && !station.isShared);
  const times = queued.map((station) => station.demandAt(1) / station.visits);
  return Math.max(...times) > (1 + 1e-9) * Math.min(...times);
}

/**
 * Kleinrock's measure for a mix: the closed classes grow in proportion, each as if nobody queued, until a station is
 * full. With no closed class, it is the arrival rates that grow.
 */
function saturationOf(classes: JobClass[], users: number, warnings: string[]): Saturation {
  const growing = classes.filter(({ load }) => users === 0 || load.users !== undefined);
  const fixed = classes.filter((each) => !growing.includes(each));
  const rateOf = ({ load, demands }: JobClass): number =>
    load.users === undefined ? load.arrivalRate : load.users / (load.thinkTime + unloadedTime(demands));
  const loadAt = (part: JobClass[], index: number): number =>
    sum(part, (each) => rateOf(each) * limitingDemand(each.demands[index]!));
  const fullness = classes[0]!.demands.map(({ name }, index) => ({
    name,
    share: loadAt(growing, index) / (1 - loadAt(fixed, index)),
  }));
  const { name, share } = highest(fullness, (station) => station.share);
  if (share === 0) {
    warnings.push(fixed.length > 0 ? 'The closed classes visit only delays, so they never saturate.' : NEVER_SATURATES);
    return { ...UNKNOWN_SATURATION };
  }
  return {
    users: users / share || null,
    bottleneck: name,
    mooreUsers: null,
    throughput: sum(growing, rateOf) / share + sum(fixed, rateOf),
  };
}
