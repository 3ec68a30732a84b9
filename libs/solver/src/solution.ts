import type { Reported } from '@kneepoint/wording';

/** What every solution has, whatever the type of its model. Times are in seconds. */
export interface BaseSolution<Type extends string> extends Reported {
  type: Type;
  /** The algorithm that ran. */
  method: string;
  /** Whether the mean values are exact for the model as given. Percentiles carry a label of their own. */
  exact: boolean;
}

export interface Percentiles {
  p50: number;
  p90: number;
  p95: number;
  p99: number;
  exact: boolean;
  /** Where the order of visits matters: the model's own, or the convention that stands in for visits alone. */
  routing?: 'transitions' | 'geometric';
}

export function percentilesOf(timeAt: (share: number) => number, exact: boolean): Percentiles {
  return { p50: timeAt(0.5), p90: timeAt(0.9), p95: timeAt(0.95), p99: timeAt(0.99), exact };
}

/** Each adds to the cost of a solution, and so is off unless asked for. They apply to networks and single queues. */
export interface SolveOptions {
  percentiles?: boolean | undefined;
  /** The chance of each queue length. */
  distributions?: boolean | undefined;
  /** The response at every whole number of users up to the model's. */
  curve?: boolean | undefined;
  /** @internal Skips the schema, for a network made from one that has passed it. */
  trusted?: boolean | undefined;
  /** @internal How many the model was fitted to. A flow's percentiles are sampled no more finely than those can tell. */
  requestsSeen?: number | undefined;
}
