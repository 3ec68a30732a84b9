/** One class of jobs, open or closed: chooses the algorithm, and puts its result into words that users know. */
import { ModelError, type Model, type Workload } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { sum } from '../numerics/basics';
import { responsePercentiles } from '../percentiles/response-percentiles';
import { closedCurve } from '../product-form/closed-network';
import { listed } from '../product-form/distributions';
import { boundedOpenOccupancy, occupanciesOf, solveProductForm } from '../product-form/product-form';
import type { SolveOptions } from '../solution';
import { solveAllenCunneen } from '../variability/allen-cunneen';
import { solveByStages } from '../variability/stages';
import { CappedGroup } from './caps';
import { isNonExponentialQueue, limitingDemand, slowsUnderLoad, stationDemands, type StationDemand } from './demands';
import { describeLoad, describeStations, totalResidence } from './describe-stations';
import type { CapSolution, Solution } from './network-solution';
import type { NetworkState } from './network-state';
import { withoutCollapse } from './retrograde';
import { addOpenRetrograde, bottlenecksOf, findSaturation, retrogradeFindings } from './saturation';

type Solved = NetworkState & { method: string; exact: boolean; isProductForm: boolean; caps?: CapSolution[] };

export function solveSingleClass(model: Model, load: Workload, options: SolveOptions): Solution {
  if (model.caps && model.method && !['auto', 'convolution'].includes(model.method)) {
    throw new ModelError(['method'], `${model.method} cannot be used in a model with caps`);
  }
  const findings: Finding[] = [];
  const given = stationDemands(load);
  const canCollapse = load.users === undefined && !model.caps;
  const demands = canCollapse ? given.map(withoutCollapse) : given;
  const groups = (model.caps ?? []).map((cap) => new CappedGroup(cap, demands));
  const outside = demands.filter((station) => !groups.some((group) => group.members.includes(station)));
  const nodes = [...outside, ...groups.map((group) => group.server)];
  const isGeneral = demands.some(isNonExponentialQueue) || (model.arrivalVariability ?? 1) !== 1;

  const solved =
    groups.length > 0
      ? solveCapped(demands, nodes, groups, load)
      : solveUncapped(demands, load, model, isGeneral, findings);

  if (isGeneral && solved.isProductForm) findings.push(finding('variability-ignored', { method: solved.method }));

  const { method, throughput, caps } = solved;
  const stations = describeStations(demands, solved, load.users === undefined ? undefined : load.users / throughput);
  const saturation = findSaturation(nodes, load.users === undefined ? undefined : load.thinkTime, findings);
  saturation.bottleneck =
    groups.find(({ cap }) => cap.name === saturation.bottleneck)?.culprit ?? saturation.bottleneck;
  if (canCollapse) addOpenRetrograde(saturation, given, demands);
  findings.push(...retrogradeFindings(saturation));
  const { users, thinkTime, arrivalRate } = describeLoad(load);
  const solution: Solution = {
    type: 'network',
    method,
    exact: solved.exact && !isGeneral && demands.every((station, index) => station === given[index]),
    users,
    thinkTime,
    arrivalRate,
    responseTime: totalResidence(stations) + sum(caps ?? [], (cap) => cap.waitingTime),
    throughput,
    saturation,
    stations,
    ...(caps && { caps }),
    ...reported([]),
  };

  if (options.percentiles) solution.percentiles = responsePercentiles(demands, load, solution, model.caps ?? []);
  if (options.distributions && solved.isProductForm) addDistributions(solution, nodes, load);
  else if (options.distributions) findings.push(finding('no-distributions', { method }));
  if (options.curve && solved.isProductForm && load.users !== undefined) {
    const curve = closedCurve(nodes, load.thinkTime, Math.ceil(load.users));
    solution.curve = curve.map(({ responseTime, throughput }, index) => ({
      users: index + 1,
      responseTime,
      throughput,
    }));
  } else if (options.curve) {
    findings.push(finding('no-curve', { method }));
  }
  return Object.assign(solution, reported(findings));
}

function solveUncapped(
  demands: StationDemand[],
  load: Workload,
  model: Model,
  isGeneral: boolean,
  findings: Finding[],
): Solved {
  const { method = 'auto', arrivalVariability = 1 } = model;
  if (method === 'linearizer') throw new ModelError(['method'], 'linearizer is for models with classes');
  if (method === 'stages' && isGeneral) {
    if (arrivalVariability !== 1) throw new ModelError(['method'], 'stages cannot follow arrivalVariability');
    return { ...solveByStages(demands, load), method, exact: false, isProductForm: false };
  }
  // The closed approximation takes a station's last rate for its best, which is not so for one that thrashes.
  const canApproximate = load.users === undefined || !demands.some(slowsUnderLoad);
  if (canApproximate && (method === 'allen-cunneen' || (method === 'auto' && isGeneral))) {
    const calibrated = method === 'auto' && load.users !== undefined;
    const state = solveAllenCunneen(demands, load, { calibrated, arrivalVariability }, findings);
    return Object.assign(state, {
      method: `${calibrated ? 'calibrated-' : ''}allen-cunneen`,
      exact: false,
      isProductForm: false,
    });
  }
  return Object.assign(solveProductForm(demands, load), { exact: true, isProductForm: true });
}

function solveCapped(demands: StationDemand[], nodes: StationDemand[], groups: CappedGroup[], load: Workload): Solved {
  const { throughput, stations } = solveProductForm(nodes, load);
  const states = new Map(nodes.map((node, index) => [node, stations[index]!]));
  const occupancies = occupanciesOf(
    nodes,
    load,
    groups.map((group) => group.server),
  );
  const caps = groups.map((group, index) => {
    const { states: inner, admitted, waiting } = group.open(occupancies[index]!, throughput);
    group.members.forEach((member, position) => states.set(member, inner[position]!));
    return { name: group.cap.name, limit: group.cap.limit, admitted, waiting, waitingTime: waiting / throughput };
  });
  const exact = caps.every(({ limit }) => limit >= (load.users ?? Infinity));
  return {
    method: 'flow-equivalent',
    exact,
    isProductForm: true,
    throughput,
    stations: demands.map((each) => states.get(each)!),
    caps,
  };
}

/** A cap has one distribution for its whole group. */
function addDistributions({ stations, caps = [] }: Solution, nodes: StationDemand[], load: Workload): void {
  const occupancies = occupanciesOf(nodes, load, nodes);
  const bottlenecks = bottlenecksOf(nodes);
  const [bottleneck] = bottlenecks;
  nodes.forEach((node, index) => {
    const station = stations.find(({ name }) => name === node.name);
    (station ?? caps.find(({ name }) => name === node.name)!).distribution = listed(occupancies[index]!);
    if (!station || load.users === undefined) return;
    const isUnbounded = !bottleneck || bottlenecks.includes(node);
    station.limitingDistribution = isUnbounded
      ? null
      : listed(boundedOpenOccupancy(node, 1 / limitingDemand(bottleneck)));
  });
}
