import { sum } from '@kneepoint/solver';
import type { Counters, WindowSummary } from '@kneepoint/windows';
import { ratio } from '../arithmetic';
import { failuresIn, meanSuccessTime } from '../failures';
import { requestRateOf } from './request-rate';

/** What was served in a window, by whichever of its traces and its counters saw every request. */
export interface Extent {
  /** False where events did, which also show when each request began. */
  isCounted: boolean;
  duration: number;
  interactions: number;
  failures: number;
  /** Of the successes; but counters time the failures with them. */
  responseTime: number | null;
}

export function extentOf(window: WindowSummary): Extent {
  const { counters, responses } = window;
  const rate = counters && requestRateOf(window, counters);
  const responseTime = meanSuccessTime(window);
  if (!counters || !rate || rate.traces === 'whole') {
    const { duration } = window;
    return { isCounted: false, duration, interactions: responses.count, failures: failuresIn(window), responseTime };
  }
  const { duration, interactions } = rate;
  // A sampler may favour slow or failed requests, so counters come first.
  const failedShare = per(counters, 'failures', 'requests') ?? ratio(failuresIn(window), responses.count) ?? 0;
  return {
    isCounted: true,
    duration,
    interactions,
    failures: Math.min(1, failedShare) * interactions,
    responseTime: per(counters, 'responseTime', 'timed') ?? responseTime,
  };
}

function per({ classes }: Counters, total: 'failures' | 'responseTime', count: 'requests' | 'timed'): number | null {
  return ratio(
    sum(classes, (each) => each[total]),
    sum(classes, (each) => each[count]),
  );
}
