import type * as z from 'zod';
import { histogramSchema, mergeHistograms, type HistogramTally } from './histogram';
import { combineMoments, momentsSchema, type Moments } from './moments';

/** Times whose shape matters. A histogram is of all of them or is absent, as it is from what release 0.1 stored. */
export const sampleSchema = momentsSchema.extend({ histogram: histogramSchema.optional() });

export type Sample = z.infer<typeof sampleSchema>;

export function sampleOf(moments: Moments, tally: HistogramTally): Sample {
  const { count, mean, squaredDeviations } = moments;
  return count > 0 && tally.count === count
    ? { count, mean, squaredDeviations, histogram: tally.histogram() }
    : moments;
}

export function combineSamples(left: Sample, right: Sample): Sample {
  if (left.count === 0) return right;
  if (right.count === 0) return left;
  const moments = combineMoments(left, right);
  if (!left.histogram || !right.histogram) return moments;
  const { count, mean, squaredDeviations } = moments;
  return { count, mean, squaredDeviations, histogram: mergeHistograms(left.histogram, right.histogram) };
}
