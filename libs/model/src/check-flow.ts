/** The checks of a flow that span fields. */
import { ROUNDING_ALLOWANCE } from './fields';
import { STEP_LISTS, listIn, type Step } from './flow';
import { ModelError } from './model-error';
import type { Model, Station } from './network-model';

/** More visits in one interaction than this is a slip, and their product would soon leave the range of a double. */
const MOST_RUNS = 1e12;

type List = (typeof STEP_LISTS)[number];

/** `stations` have the class's own service times. Returns the visits an interaction makes to each that it visits. */
export function checkFlow(flow: Step[], stations: Station[], { pools = [] }: Model): Map<string, number> {
  const byName = new Map(stations.map((station) => [station.name, station]));
  const visits = new Map<string, number>();
  const path: (string | number)[] = ['flow'];
  let hasWork = false as boolean;

  const refuse = (problem: string, ...fields: string[]): never => {
    throw new ModelError([...path, ...fields], problem);
  };

  const checkVisit = (name: string, step: Step, runs: number): void => {
    const station = byName.get(name) ?? refuse(`${JSON.stringify(name)} is not a station of this model`, 'visit');
    if (station.overlap) refuse(`${JSON.stringify(name)} has an overlap; in a flow, hold a pool instead`, 'visit');
    const serviceTime =
      step.serviceTime ??
      station.serviceTime ??
      station.serviceTimes?.[0] ??
      refuse(`needs a serviceTime, since ${JSON.stringify(name)} has none`);
    visits.set(name, (visits.get(name) ?? 0) + runs);
    if (runs * serviceTime > 0) hasWork = true;
  };

  const checkList = (steps: Step[], list: List, outerRuns: number): void => {
    steps.forEach((step, index) => {
      path.push(index);
      const problem = findProblem(step, list);
      if (problem) refuse(problem);
      if (step.hold !== undefined && !pools.some(({ name }) => name === step.hold))
        refuse(`${JSON.stringify(step.hold)} is not a pool of this model`, 'hold');
      const runs = outerRuns * (step.times ?? 1) * (step.copies ?? 1) * (step.probability ?? 1);
      if (runs > MOST_RUNS) refuse('runs over 1e12 times an interaction');
      if (step.visit !== undefined) checkVisit(step.visit, step, runs);
      const inner = listIn(step);
      if (inner) {
        path.push(inner);
        checkList(step[inner] ?? [], inner, runs);
        path.pop();
      }
      path.pop();
    });
    const total = steps.reduce((sum, { probability = 0 }) => sum + probability, 0);
    if (total > 1 + ROUNDING_ALLOWANCE) refuse(`the probabilities sum to ${Number(total.toPrecision(10))}, over 1`);
  };

  checkList(flow, 'steps', 1);
  if (!hasWork) refuse('takes no time at any station');
  return visits;
}

function findProblem(step: Step, list: List): string | undefined {
  if (step.hold !== undefined && !step.steps) return 'has hold, which needs steps beside it';
  const { visit, steps, parallel, background, oneOf } = step;
  const lists = (steps ? 1 : 0) + (parallel ? 1 : 0) + (background ? 1 : 0) + (oneOf ? 1 : 0);
  if (lists !== (visit === undefined ? 1 : 0))
    return 'must have exactly one of visit, steps, parallel, background and oneOf';
  if (step.visit === undefined && (step.serviceTime ?? step.variability) !== undefined)
    return 'has a serviceTime or a variability, which only a visit takes';
  if (step.copies !== undefined && list !== 'parallel') return 'has copies, which only a branch of parallel takes';
  if (step.probability === undefined) return list === 'oneOf' ? 'needs a probability, since it is in oneOf' : undefined;
  return list === 'oneOf' ? undefined : 'has a probability, which only a step in oneOf takes; use times';
}

/**
 * Two requests that take pools in opposite orders can each wait for the other for ever, as can two that take one twice.
 */
export function checkPoolOrder(flows: Step[][], { pools = [] }: Model): void {
  const inside = new Map(pools.map(({ name }) => [name, new Set<string>()]));
  const collect = (steps: Step[], held: string | undefined): void => {
    for (const step of steps) {
      if (held !== undefined && step.hold !== undefined) inside.get(held)?.add(step.hold);
      const children = step.steps ?? step.parallel ?? step.oneOf;
      if (children) collect(children, step.hold ?? held);
      if (step.background) collect(step.background, undefined);
    }
  };
  for (const flow of flows) collect(flow, undefined);

  const cleared = new Set<string>();
  const follow = (name: string, trail: string[]): void => {
    if (trail.includes(name)) {
      const circle = [...trail.slice(trail.indexOf(name)), name].map((each) => JSON.stringify(each));
      throw new ModelError(
        ['pools', pools.findIndex((pool) => pool.name === name)],
        `can deadlock, since ${circle.join(' is held while waiting for ')}; take pools in one order, each once`,
      );
    }
    if (cleared.has(name)) return;
    for (const next of inside.get(name) ?? []) follow(next, [...trail, name]);
    cleared.add(name);
  };
  for (const { name } of pools) follow(name, []);
}
