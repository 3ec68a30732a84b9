/** Null, not NaN or Infinity, when there is nothing to divide by. */
export function ratio(numerator: number, denominator: number): number | null {
  return denominator > 0 ? numerator / denominator : null;
}

/** Five percent of a normal distribution lies beyond this many standard deviations, on each side. */
export const NINETY_PERCENT = 1.645;

/** Abramowitz and Stegun 26.2.17, good to 1e-7. */
export function normalChanceBelow(deviations: number): number {
  const step = 1 / (1 + 0.2316419 * Math.abs(deviations));
  const series =
    step * (0.31938153 + step * (-0.356563782 + step * (1.781477937 + step * (-1.821255978 + step * 1.330274429))));
  const tail = (series * Math.exp(-(deviations ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  return deviations > 0 ? 1 - tail : tail;
}

/** A chi-squared statistic as standard deviations of a normal (Wilson and Hilferty). */
export function chiSquaredDeviations(statistic: number, freedom: number): number {
  if (freedom < 1) return 0;
  const variance = 2 / (9 * freedom);
  return (Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance);
}

/** The last value at which a condition that holds at `low` still holds. */
export function lastHolding(low: number, high: number, holds: (value: number) => boolean, steps = 30): number {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
