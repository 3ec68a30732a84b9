/**
 * The distribution that a mean and a variability stand for, built from exponential stages (Moore 1971, III.7).
 * Below 1 it is a mixture of two Erlang distributions, one stage apart, so that any variance can be matched and not
 * only 1/k. Above 1 it is a two-branch hyperexponential whose branches carry equal shares of the mean.
 */

/** A thousand stages are as good as a constant. */
const LEAST_VARIABILITY = 0.001;

/** With this probability, a time is the sum of `stages` exponential times, each of mean `stageTime`. */
export interface Branch {
  probability: number;
  stages: number;
  stageTime: number;
}

/** No branches means a constant. */
export function fitStages(mean: number, variance: number): Branch[] {
  const variability = variance / mean ** 2;
  if (!(mean > 0 && variability >= 0 && variability < Infinity)) {
    throw new RangeError(`Cannot fit stages to a mean of ${mean} and a variance of ${variance}`);
  }
  if (variability < LEAST_VARIABILITY) return [];

  const nearest = Math.round(1 / variability);
  // Loose enough for a third written as 0.333333.
  if (Math.abs(nearest * variability - 1) < 1e-5)
    return [{ probability: 1, stages: nearest, stageTime: mean / nearest }];

  if (variability > 1) {
    const rare = 1 / (variability + 1 + Math.sqrt(variability ** 2 - 1));
    return [1 - rare, rare].map((probability) => ({ probability, stages: 1, stageTime: mean / (2 * probability) }));
  }
  const stages = Math.ceil(1 / variability);
  const shorter = (stages * variability - Math.sqrt(stages * (1 - (stages - 1) * variability))) / (1 + variability);
  const stageTime = mean / (stages - shorter);
  return [
    { probability: shorter, stages: stages - 1, stageTime },
    { probability: 1 - shorter, stages, stageTime },
  ];
}
