import * as z from 'zod';

/** Moments of a weighted set of instants. */
export const spreadSchema = z.object({
  weight: z.number().min(0),
  mean: z.number(),
  squaredDeviations: z.number().min(0),
});

export type Spread = z.infer<typeof spreadSchema>;

export function emptySpread(): Spread {
  return { weight: 0, mean: 0, squaredDeviations: 0 };
}

export function addToSpread(spread: Spread, weight: number, mean: number, squaredDeviations = 0): Spread {
  if (!(weight > 0)) return spread;
  const shift = mean - spread.mean;
  const share = weight / (spread.weight + weight);
  spread.squaredDeviations += squaredDeviations + shift ** 2 * spread.weight * share;
  spread.mean += shift * share;
  spread.weight += weight;
  return spread;
}

/** Adds every instant between two times. */
export function addStretch(spread: Spread, from: number, to: number): Spread {
  const length = to - from;
  return addToSpread(spread, length, from + length / 2, (length * length * length) / 12);
}

export function combineSpreads(left: Spread, { weight, mean, squaredDeviations }: Spread): Spread {
  return addToSpread({ ...left }, weight, mean, squaredDeviations);
}
