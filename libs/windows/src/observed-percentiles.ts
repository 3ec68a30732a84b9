import type { ClassSummary } from './breakdown/breakdown';
import { percentilesIn, type ObservedPercentiles } from './histogram';
import { emptyMoments } from './moments';
import { combineSamples } from './sample';

/** Of the responses of these classes together. Null unless every one of them was counted in a histogram. */
export function observedPercentiles(classes: readonly ClassSummary[] = []): ObservedPercentiles | null {
  const { histogram } = classes.map(({ responses }) => responses).reduce(combineSamples, emptyMoments());
  return histogram ? percentilesIn(histogram) : null;
}
