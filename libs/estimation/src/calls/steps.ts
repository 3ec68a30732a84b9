/** Walks and rewrites flows. */
import { listIn, type Step } from '@kneepoint/model';

/** A step that remembers which traced service it is the work of. */
export interface FittedStep extends Step {
  service?: string | undefined;
  steps?: FittedStep[] | undefined;
  parallel?: FittedStep[] | undefined;
  background?: FittedStep[] | undefined;
  oneOf?: FittedStep[] | undefined;
}

export interface Visit extends FittedStep {
  visit: string;
  serviceTime: number;
}

export interface Context {
  /** Runs of the step for one run of the whole. */
  runs: number;
  holds: readonly string[];
  isBackground: boolean;
}

const WHOLE: Context = { runs: 1, holds: [], isBackground: false };

export function isVisit(step: FittedStep): step is Visit {
  return step.visit !== undefined;
}

/** Each step comes before those within it. */
export function walkSteps(
  steps: readonly FittedStep[],
  see: (step: FittedStep, context: Context) => void,
  outer = WHOLE,
): void {
  for (const step of steps) {
    const context = contextOf(step, outer);
    see(step, context);
    const inner = step.steps ?? step.parallel ?? step.background ?? step.oneOf;
    if (inner) walkSteps(inner, see, context);
  }
}

/** `change` sees each step once those within it have been changed, and is also given it as it was. */
export function mapSteps(
  steps: readonly FittedStep[],
  change: (step: FittedStep, context: Context, original: FittedStep) => FittedStep,
  outer = WHOLE,
): FittedStep[] {
  return steps.map((original) => {
    const context = contextOf(original, outer);
    const list = listIn(original);
    if (!list) return change(original, context, original);
    const inner = original[list] ?? [];
    const changed = mapSteps(inner, change, context);
    if (changed.every((step, index) => step === inner[index])) return change(original, context, original);
    const step = Object.assign({}, original);
    step[list] = changed;
    return change(step, context, original);
  });
}

export function scaleVisits(
  steps: readonly FittedStep[],
  factorOf: (visit: Visit, context: Context) => number,
): FittedStep[] {
  return mapSteps(steps, (step, context) => {
    if (!isVisit(step)) return step;
    const factor = factorOf(step, context);
    return factor === 1 ? step : Object.assign({}, step, { serviceTime: step.serviceTime * factor });
  });
}

/** Seconds of service in one run, by station. */
export function demandsOf(steps: readonly FittedStep[]): Map<string, number> {
  const demands = new Map<string, number>();
  walkSteps(steps, (step, { runs }) => {
    if (isVisit(step)) demands.set(step.visit, (demands.get(step.visit) ?? 0) + runs * step.serviceTime);
  });
  return demands;
}

function contextOf({ times = 1, copies = 1, probability = 1, hold, background }: FittedStep, outer: Context): Context {
  const inherited = background ? WHOLE.holds : outer.holds;
  return {
    runs: outer.runs * times * copies * probability,
    holds: hold === undefined ? inherited : [...inherited, hold],
    isBackground: outer.isBackground || background !== undefined,
  };
}
