/** Whose count of requests to believe, where a window has both traces and counters, which cover the same time. */
import { BEYOND_CHANCE, FEWEST_INTERACTIONS, SAME_RATE, UNSAMPLED_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { Counters, WindowSummary } from '@kneepoint/windows';

export interface RequestRate {
  /** `whole` traces show sessions and queues, a `sample` only paths and times, and `none` nothing. */
  traces: 'whole' | 'sample' | 'none';
  duration: number;
  interactions: number;
  /** Interactions for each request that the counters counted. */
  perCounted: number;
  tracedShare?: number | undefined;
}

export function requestRateOf(window: WindowSummary, counters: Counters): RequestRate {
  const { duration, responses, detail } = window;
  const counted = sum(counters.classes, ({ requests }) => requests);
  const byCounters = { duration: counters.requestSeconds || counters.seconds, interactions: counted, perCounted: 1 };
  const { count: marked = 0, standFor = 0 } = detail?.sampled ?? {};
  const hasFewTraces = responses.count < FEWEST_INTERACTIONS.toModel && counted > responses.count;
  if (duration === 0 || hasFewTraces) return { traces: 'none', ...byCounters };

  const byTraces = { duration, interactions: responses.count, perCounted: 1 };
  const expected = (duration * counted) / counters.requestSeconds;
  if (!(expected > 0)) {
    // A sample at an unknown rate is left as it is, and refused for being one.
    if (marked === 0 || standFor === 0) return { traces: 'whole', ...byTraces };
    const interactions = responses.count - marked + standFor;
    return { traces: 'sample', ...byTraces, interactions, tracedShare: responses.count / interactions };
  }

  const tracedShare = responses.count / expected;
  const isShort =
    tracedShare < UNSAMPLED_SHARE && expected - responses.count > BEYOND_CHANCE.once * Math.sqrt(expected);
  if (marked > 0 || isShort) return { traces: 'sample', ...byCounters, tracedShare };
  return { traces: 'whole', ...byTraces, perCounted: Math.abs(tracedShare - 1) > SAME_RATE ? tracedShare : 1 };
}
