/** Solves a model with flows, or one whose classes share caps. */
import { ModelError, OverloadError, attempt, type Model, type Workload } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { describeLoad } from '../network/describe-stations';
import type { CapSolution, ClassSolution, Solution } from '../network/network-solution';
import type { Performance } from '../network/network-state';
import type { Saturation } from '../network/saturation';
import { rounded, sum } from '../numerics/basics';
import { checkSize } from '../numerics/limits';
import type { SolveOptions } from '../solution';
import type { Flow } from './build-flow';
import { describeFlowStations, describePaths, describePools, meanOf, rootsOf } from './describe-flows';
import { FlowNetwork } from './flow-network';
import { findFlowLimit, type FlowLimit } from './flow-saturation';
import { findEquilibrium } from './means/equilibrium';
import { FlowPercentiles } from './percentiles/flow-percentiles';

const MOST_USERS = 1e6;

/** An error left in the iteration that is too small to matter beside the method's own. */
const CLOSE_ENOUGH = 1e-3;

/** Past the first hundred users, the curve is solved at loads this far apart, and is straight between them. */
const CURVE_RATIO = 1.01;

export function needsFlowSolver({ classes, caps }: Model, workloads: readonly Workload[]): boolean {
  return workloads.some(({ flow }) => flow) || Boolean(classes && caps);
}

/** Of a model with one class, at each of these users or arrival rates. Nothing for a load that `solve` would refuse. */
export function flowTotalsAt(
  model: Model,
  given: Workload,
  loads: readonly number[],
): ((Performance & { saturation: Saturation }) | undefined)[] {
  // The network reads its load from this, and so is built only once. Its limit does not move with the load.
  const load = Object.assign({}, given);
  const network = new FlowNetwork(model, [load]);
  const own = load.users ?? load.arrivalRate;
  const limit = attempt(() => {
    checkSolvable(network, model);
    return findFlowLimit(network, []);
  }).value;
  if (!limit) return [];
  return loads.map((amount) => {
    const saturation = attempt(() => {
      if (load.users === undefined) load.arrivalRate = amount;
      else load.users = amount;
      checkSolvable(network, model);
      return settle(network, model, limit, amount / own, []);
    }).value;
    return saturation && Object.assign(performanceOf(network.flows), { saturation });
  });
}

export function solveFlows(model: Model, workloads: readonly Workload[], options: SolveOptions): Solution {
  const findings: Finding[] = [];
  const network = new FlowNetwork(model, workloads);
  checkSolvable(network, model);
  const saturation = settle(network, model, findFlowLimit(network, findings), 1, findings);
  const { flows } = network;
  const percentiles = options.percentiles ? new FlowPercentiles(network, options.requestsSeen) : undefined;
  const figuresOf = (some: Flow[]): Omit<ClassSolution, 'name' | 'users' | 'thinkTime' | 'arrivalRate'> => ({
    ...performanceOf(some),
    stations: describeFlowStations(network, some, model.stations),
    ...describePaths(some, percentiles),
  });
  const load = model.classes
    ? {
        users: sum(workloads, ({ users = 0 }) => users) || null,
        thinkTime: null,
        arrivalRate: sum(workloads, ({ arrivalRate = 0 }) => arrivalRate) || null,
      }
    : describeLoad(workloads[0]!);
  const solution: Solution = {
    type: 'network',
    method: 'layered-mean-value',
    exact: false,
    ...load,
    ...figuresOf(flows),
    saturation,
    ...(model.caps ? { caps: describeCaps(network) } : { pools: describePools(network) }),
    ...reported([]),
  };
  if (model.classes)
    solution.classes = model.classes.map(({ name }, index) => ({
      name,
      ...describeLoad(workloads[index]!),
      ...figuresOf([flows[index]!]),
    }));

  findings.push(finding('flows-approximate', {}));
  if (model.classes && (options.distributions || options.curve)) findings.push(finding('no-class-distributions', {}));
  else if (options.distributions) findings.push(finding('no-flow-distributions', {}));
  if (options.curve && !model.classes) {
    if (load.users === null) findings.push(finding('no-curve', { method: solution.method }));
    else solution.curve = curveOf(network, Math.ceil(load.users));
  }
  return Object.assign(solution, reported(findings));
}

function checkSolvable(network: FlowNetwork, model: Model): void {
  const { method = 'auto' } = model;
  if (method !== 'auto' && method !== 'linearizer')
    throw new ModelError(['method'], `${method} cannot be used with a flow, nor with both classes and caps`);
  checkSize(
    [model.classes ? 'classes' : 'users'],
    'users',
    sum(network.flows, ({ load }) => load.users ?? 0),
    MOST_USERS,
  );
  for (const { load, root } of network.flows) {
    if (load.users !== undefined && load.thinkTime + root.mean === 0)
      throw new ModelError(['thinkTime'], 'is 0 and the flow waits for nothing, so its users would never pause');
  }
}

/** The load is this multiple of the one at which the limit was found. */
function settle(
  network: FlowNetwork,
  model: Model,
  limit: FlowLimit,
  multiple: number,
  findings: Finding[],
): Saturation {
  const { saturation } = limit;
  limit.guessWaits(multiple);
  network.setLoad();
  const error = findEquilibrium(network);
  checkBounded(network, model);
  if (error > CLOSE_ENOUGH) findings.push(finding('flows-not-converged', {}));
  return model.classes ? saturation : notBelow(saturation, network.flows[0]!.source.rate);
}

/** A full pool's limit is found with the work around it taken as open, and a closed load can do a little better. */
function notBelow(saturation: Saturation, rate: number): Saturation {
  const { users, throughput } = saturation;
  if (users === null || throughput === null || rate <= throughput) return saturation;
  return { ...saturation, users: (users * rate) / throughput, throughput: rate };
}

/** Users slow down when they have to wait, but not for work that they leave running. */
function checkBounded({ queues }: FlowNetwork, model: Model): void {
  const flooded = queues.find(({ uses }) => uses.some(({ wait }) => wait.isUnbounded));
  if (!flooded) return;
  const path = model.classes ? 'classes' : model.users === undefined ? 'arrivalRate' : 'users';
  const share = `${JSON.stringify(flooded.resource.name)} at ${rounded(100 * Math.max(1, flooded.pressure))}% of capacity`;
  throw new OverloadError(
    [path],
    `overloaded, with ${share}; its work comes whether or not it keeps up, and piles up without end`,
  );
}

function performanceOf(flows: readonly Flow[]): Performance {
  return { responseTime: meanOf(rootsOf(flows)), throughput: sum(flows, ({ source }) => source.rate) };
}

function describeCaps(network: FlowNetwork): CapSolution[] {
  const { throughput } = performanceOf(network.flows);
  return describePools(network).map(({ name, size, held, waiting }) => ({
    name,
    limit: size,
    admitted: held,
    waiting,
    waitingTime: waiting / throughput,
  }));
}

/** From the most users down, so that each load starts from the answer for the last. */
function curveOf(network: FlowNetwork, most: number): NonNullable<Solution['curve']> {
  const { source, root } = network.flows[0]!;
  const curve: NonNullable<Solution['curve']> = [];
  let above = { users: most + 1, responseTime: 0 };
  for (let users = most; users >= 1; users = Math.min(users - 1, Math.ceil(users / CURVE_RATIO))) {
    network.setLoad([users]);
    findEquilibrium(network);
    const slope = (above.responseTime - root.mean) / (above.users - users);
    for (let between = above.users - 1; between >= users; between--) {
      const responseTime = root.mean + slope * (between - users);
      curve.push({ users: between, responseTime, throughput: between / (source.thinkTime + responseTime) });
    }
    above = { users, responseTime: root.mean };
  }
  return curve.reverse();
}
