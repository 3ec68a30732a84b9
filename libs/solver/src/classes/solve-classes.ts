/** Reports a network of several classes: each class, and all of them as one mean interaction. */
import { ModelError, within, type Network } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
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
import { UNKNOWN_SATURATION, type Saturation } from '../network/saturation';
import { highest, sum } from '../numerics/basics';
import { approximatePercentiles } from '../percentiles/approximate';
import type { SolveOptions } from '../solution';
import { solveClassStates, type JobClass } from './class-states';

export function solveClasses({ model, workloads }: Network, options: SolveOptions): Solution {
  if (model.method === 'allen-cunneen' || model.method === 'stages') {
    throw new ModelError(['method'], `${model.method} cannot be used in a model with classes`);
  }
  const findings: Finding[] = [];
  const classes = workloads.map((load, index) => ({
    load,
    demands: within(['classes', index], () => stationDemands(load)),
  }));
  const { method, states } = solveClassStates(classes, model.method, findings);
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
    findings.push(finding('solved-as-processor-sharing', { stations: outside.map(({ name }) => name) }));
  }
  if (options.distributions || options.curve) findings.push(finding('no-class-distributions', {}));
  return {
    type: 'network',
    method,
    exact: method !== 'linearizer' && outside.length === 0,
    users: users || null,
    thinkTime: null,
    arrivalRate: sum(workloads, (load) => load.arrivalRate ?? 0) || null,
    responseTime: totalResidence(stations),
    throughput,
    saturation: saturationOf(classes, users, findings),
    stations,
    classes: classSolutions,
    ...reported(findings),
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
function saturationOf(classes: JobClass[], users: number, findings: Finding[]): Saturation {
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
    findings.push(finding(fixed.length > 0 ? 'closed-classes-never-saturate' : 'never-saturates', {}));
    return { ...UNKNOWN_SATURATION };
  }
  return {
    users: users / share || null,
    bottleneck: name,
    mooreUsers: null,
    throughput: sum(growing, rateOf) / share + sum(fixed, rateOf),
  };
}
