import type { Breakdown, ClassSummary } from './breakdown/breakdown';
import { histogramWithout, percentilesIn, type ObservedPercentiles } from './histogram';
import { emptyMoments } from './moments';
import { combineSamples } from './sample';

/** Of the responses of these classes together. Null unless every one of them was counted in a histogram. */
export function observedPercentiles(classes: readonly ClassSummary[] = []): ObservedPercentiles | null {
  const { histogram } = classes.map(({ responses }) => responses).reduce(combineSamples, emptyMoments());
  return histogram ? percentilesIn(histogram) : null;
}

/** The same of a whole window, less its failures. */
export function successPercentiles(breakdown: Breakdown | undefined): ObservedPercentiles | null {
  const failed = breakdown?.failures?.responses.histogram;
  if (!failed) return observedPercentiles(breakdown?.classes);
  const { histogram } = breakdown.classes.map(({ responses }) => responses).reduce(combineSamples, emptyMoments());
  return histogram ? percentilesIn(histogramWithout(histogram, failed)) : null;
}
