/** A request as it runs: visits in sequence and in parallel, pools held across them, and work left running. */
import * as z from 'zod';
import * as field from './fields';
import { ModelError, type Path } from './model-error';

export const MOST_STEPS = 20_000;
export const MOST_DEPTH = 100;
export const MOST_COPIES = 10_000;
export const MOST_TIMES = 1e6;
export const MOST_REPLICAS = 1000;

/** It has exactly one of `visit`, `steps`, `parallel`, `background` and `oneOf`. */
export interface Step {
  /** Steps with a name are reported. Those that share one are reported together. */
  name?: string | undefined;
  /** Mean runs in a row: the whole part for sure, and once more with the fraction's probability. */
  times?: number | undefined;
  /** Only in a `parallel`: the mean number of this branch that run at once, counted as `times` is. */
  copies?: number | undefined;
  /** Only in a `oneOf`. */
  probability?: number | undefined;

  /** A station. The next two stand in for its own on this visit. */
  visit?: string | undefined;
  serviceTime?: number | undefined;
  variability?: number | undefined;

  steps?: Step[] | undefined;
  /** A pool, of which one token is held throughout `steps`. */
  hold?: string | undefined;
  parallel?: Step[] | undefined;
  /** A sequence that is started and not waited for. It holds none of its caller's pools. */
  background?: Step[] | undefined;
  /** What the probabilities leave does nothing. */
  oneOf?: Step[] | undefined;
}

/** The fields of a step that hold other steps. */
export const STEP_LISTS = ['steps', 'parallel', 'background', 'oneOf'] as const;

/** Which of those a step has. A visit has none. */
export function listIn({ steps, parallel, background, oneOf }: Step): (typeof STEP_LISTS)[number] | undefined {
  if (steps) return 'steps';
  if (parallel) return 'parallel';
  return background ? 'background' : oneOf && 'oneOf';
}

export const stepsSchema: z.ZodType<Step[]> = z.lazy(() => field.anyListOf(stepSchema));

const stepSchema = field.objectOf({
  name: field.name.optional(),
  times: field.between(0, MOST_TIMES).optional(),
  copies: field.between(0, MOST_COPIES).optional(),
  probability: field.probability.optional(),
  visit: field.name.optional(),
  serviceTime: field.timeOrZero.optional(),
  variability: field.variability,
  steps: stepsSchema.optional(),
  hold: field.name.optional(),
  parallel: stepsSchema.optional(),
  background: stepsSchema.optional(),
  oneOf: stepsSchema.optional(),
});

/** A count of equal replicas, or each one's share of the work. */
export const replicasSchema = field.countOrShares(MOST_REPLICAS).optional();

export const poolSchema = field.objectOf({
  name: field.name,
  /** Tokens in each replica. */
  size: field.countUpTo(field.MOST_SERVERS),
  replicas: replicasSchema,
});

export type Pool = z.infer<typeof poolSchema>;
export type Replicas = number | number[];

/** Each replica's share of the work. They sum to 1. */
export function sharesOf(replicas: Replicas = 1): number[] {
  if (typeof replicas === 'number') return new Array<number>(replicas).fill(1 / replicas);
  const total = replicas.reduce((sum, share) => sum + share, 0);
  return replicas.map((share) => share / total);
}

/** Runs on a model that has not met the schema, whose recursion a deep enough flow would overflow. */
export function checkFlowSizes(input: object): void {
  const { flow, classes } = input as { flow?: unknown; classes?: unknown };
  let count = 0;
  const measure = (steps: unknown, depth: number, path: Path): void => {
    if (!Array.isArray(steps)) return;
    if (depth > MOST_DEPTH) throw new ModelError(path, `is nested too deeply: the limit is ${MOST_DEPTH} levels`);
    count += steps.length;
    if (count > MOST_STEPS) throw new ModelError(path, 'is too long: a model may have 20,000 steps in all');
    for (const step of steps as (Step | null)[]) for (const list of STEP_LISTS) measure(step?.[list], depth + 1, path);
  };
  measure(flow, 1, ['flow']);
  if (!Array.isArray(classes)) return;
  (classes as ({ flow?: unknown } | null)[]).forEach((each, index) =>
    measure(each?.flow, 1, ['classes', index, 'flow']),
  );
}
