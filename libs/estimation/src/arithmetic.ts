import { errorFunction } from 'simple-statistics';

/** Null, not NaN or Infinity, when there is nothing to divide by. */
export function ratio(numerator: number, denominator: number): number | null {
  return denominator > 0 ? numerator / denominator : null;
}

export function normalChanceBelow(deviations: number): number {
  return (1 + errorFunction(deviations / Math.SQRT2)) / 2;
}

/** A chi-squared statistic as standard deviations of a normal (Wilson and Hilferty). */
export function chiSquaredDeviations(statistic: number, freedom: number): number {
  if (freedom < 1) return 0;
  const variance = 2 / (9 * freedom);
  return (Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance);
}
