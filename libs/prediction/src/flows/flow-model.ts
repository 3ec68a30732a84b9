/** A fit's flows as part of its model file. */
import { isVisit, walkSteps, type FittedFlows, type FittedStep } from '@kneepoint/estimation';
import type { Model, Step } from '@kneepoint/model';

/** The most that a model file allows. */
export const ENDLESS_POOL = 1e6;

/** A model's times must be within the range of its numbers. */
const SHORTEST = 1e-12;

/**
 * The stations that are pools become pools, and each population follows its flow. `factors` multiply the times at a
 * station, whose demand curve begins from the time of a job alone.
 */
export function withFlows(
  model: Model,
  { pools, byPopulation }: FittedFlows,
  factors: ReadonlyMap<string, number>,
): Model {
  const isPool = (name: string): boolean => pools.some((pool) => pool.name === name);
  const used = new Set<string | undefined>();
  for (const flow of byPopulation) walkSteps(flow, ({ visit, hold }, { runs }) => runs > 0 && used.add(visit ?? hold));
  const flows = byPopulation.map((flow) => inSequence(flow, factors));
  const held = model.stations
    .filter(({ name }) => isPool(name) && used.has(name))
    .map(({ name, servers = 1, replicas }) => ({
      name,
      size: servers === 'infinite' ? ENDLESS_POOL : servers,
      ...(replicas !== undefined && { replicas }),
    }));
  const stations = model.stations
    .filter(({ name }) => !isPool(name) && used.has(name))
    .map((station) => Object.assign({}, station, { visits: undefined }));
  const classes = model.classes?.map((each, index) =>
    Object.assign({}, each, { stations: undefined, flow: flows[index] }),
  );
  const made: Model = Object.assign({}, model, { stations }, classes ? { classes } : { flow: flows[0] });
  if (held.length > 0) made.pools = held;
  return made;
}

/** Without the choices that are never made. */
function asStep(step: FittedStep, factors: ReadonlyMap<string, number>): Step {
  if (isVisit(step)) {
    const { visit, variability, times } = step;
    const made: Step = { visit, serviceTime: Math.max(SHORTEST, step.serviceTime * (factors.get(visit) ?? 1)) };
    if (variability !== undefined) made.variability = variability;
    if (times !== undefined) made.times = times;
    return made;
  }
  const { steps, parallel, background, oneOf } = step;
  const made = Object.assign({}, step);
  if (steps) made.steps = inSequence(steps, factors);
  if (parallel) made.parallel = parallel.map((each) => asStep(each, factors));
  if (background) made.background = background.map((each) => asStep(each, factors));
  if (oneOf) made.oneOf = oneOf.filter(({ probability }) => probability).map((each) => asStep(each, factors));
  return made;
}

/** With the sequences within it that add nothing opened out. */
function inSequence(steps: FittedStep[], factors: ReadonlyMap<string, number>, made: Step[] = []): Step[] {
  for (const step of steps) {
    const isBare = (step.hold ?? step.name ?? step.times ?? step.copies ?? step.probability) === undefined;
    if (step.steps && isBare) inSequence(step.steps, factors, made);
    else made.push(asStep(step, factors));
  }
  return made;
}
