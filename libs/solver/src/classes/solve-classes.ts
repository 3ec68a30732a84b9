/** Reports a network of several classes: each class, and all of them as one mean interaction. */
import { ModelError, within, type Network } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { canQueue, isNonExponentialQueue, stationDemands, type StationDemand } from '../network/demands';
import { describeLoad, describeStations, totalResidence } from '../network/describe-stations';
import type { ClassSolution, Solution } from '../network/network-solution';
import { withoutCollapse } from '../network/retrograde';
import { addOpenRetrograde, retrogradeFindings } from '../network/saturation';
import { sum } from '../numerics/basics';
import { approximatePercentiles } from '../percentiles/approximate';
import type { SolveOptions } from '../solution';
import { classSaturation } from './class-saturation';
import { solveClassStates, type JobClass } from './class-states';

export function solveClasses({ model, workloads }: Network, options: SolveOptions): Solution {
  if (model.method === 'allen-cunneen' || model.method === 'stages') {
    throw new ModelError(['method'], `${model.method} cannot be used in a model with classes`);
  }
  const findings: Finding[] = [];
  const users = sum(workloads, (load) => load.users ?? 0);
  const given = workloads.map((load, index) => ({
    load,
    demands: within(['classes', index], () => stationDemands(load)),
  }));
  const classes =
    users > 0 ? given : given.map(({ load, demands }) => ({ load, demands: demands.map(withoutCollapse) }));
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
  const saturation = classSaturation(classes, users, findings);
  const everyDemand = (all: JobClass[]): StationDemand[] =>
    ([] as StationDemand[]).concat(...all.map(({ demands }) => demands));
  if (users === 0) addOpenRetrograde(saturation, everyDemand(given), everyDemand(classes));
  findings.push(...retrogradeFindings(saturation));
  const isAsGiven = classes.every(({ demands }, each) =>
    demands.every((station, index) => station === given[each]!.demands[index]),
  );
  return {
    type: 'network',
    method,
    exact: method !== 'linearizer' && outside.length === 0 && isAsGiven,
    users: users || null,
    thinkTime: null,
    arrivalRate: sum(workloads, (load) => load.arrivalRate ?? 0) || null,
    responseTime: totalResidence(stations),
    throughput,
    saturation,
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
