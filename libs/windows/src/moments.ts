import * as z from 'zod';

/**
 * Count, mean and spread of a sample. Squared deviations are kept in place of a sum of squares, which cancels when
 * the values are nearly equal (Welford's update; Chan, Golub and LeVeque's merge).
 */
export const momentsSchema = z.object({
  count: z.int().min(0),
  mean: z.number().min(0),
  squaredDeviations: z.number().min(0),
});

export type Moments = z.infer<typeof momentsSchema>;

export function emptyMoments(): Moments {
  return { count: 0, mean: 0, squaredDeviations: 0 };
}

export function addSample(moments: Moments, value: number): void {
  const deviation = value - moments.mean;
  moments.count++;
  moments.mean += deviation / moments.count;
  moments.squaredDeviations += deviation * (value - moments.mean);
}

export function combineMoments(left: Moments, right: Moments): Moments {
  const count = left.count + right.count;
  if (count === 0) return emptyMoments();
  const shift = right.mean - left.mean;
  const rightShare = right.count / count;
  return {
    count,
    mean: left.mean + shift * rightShare,
    squaredDeviations: left.squaredDeviations + right.squaredDeviations + shift ** 2 * left.count * rightShare,
  };
}

/** The sample variance; null for fewer than two values. */
export function variance({ count, squaredDeviations }: Moments): number | null {
  return count < 2 ? null : squaredDeviations / (count - 1);
}
