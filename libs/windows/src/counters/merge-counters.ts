import { addRows, mergeByKey } from '../rows';
import type { CountedClass, CountedResource, Counters, CounterSlice } from './counters';

/** Enough rows for a regression on a dozen classes, and few enough to keep a summary of any length small. */
export const MAX_SLICES = 64;

const OPTIONAL_SUMS = ['completions', 'waitingTime', 'stolenTime', 'throttledTime'] as const;

/** The order matters only to what is not a sum, such as a pool's size: the later one stands. */
export function mergeCounters(earlier: Counters, later: Counters): Counters {
  const narrowest = Math.max(earlier.sliceWidth, later.sliceWidth);
  return {
    seconds: earlier.seconds + later.seconds,
    requestSeconds: earlier.requestSeconds + later.requestSeconds,
    classes: mergeByKey(earlier.classes, later.classes, ({ name }) => name, mergeClass),
    resources: mergeByKey(earlier.resources, later.resources, ({ name }) => name, mergeResource),
    replicas: addRows(earlier.replicas, later.replicas),
    ...coalesce([...earlier.slices, ...later.slices], narrowest),
  };
}

function mergeClass(left: CountedClass, right: CountedClass): CountedClass {
  return {
    name: left.name,
    requests: left.requests + right.requests,
    failures: left.failures + right.failures,
    timed: left.timed + right.timed,
    responseTime: left.responseTime + right.responseTime,
  };
}

function mergeResource(earlier: CountedResource, later: CountedResource): CountedResource {
  const merged = {
    ...earlier,
    ...later,
    seconds: earlier.seconds + later.seconds,
    serverTime: earlier.serverTime + later.serverTime,
    busyTime: earlier.busyTime + later.busyTime,
    gaugedSeconds: earlier.gaugedSeconds + later.gaugedSeconds,
    byConsumer: addRows(earlier.byConsumer, later.byConsumer),
  };
  for (const field of OPTIONAL_SUMS)
    if (merged[field] !== undefined) merged[field] = (earlier[field] ?? 0) + (later[field] ?? 0);
  return merged;
}

/**
 * Doubles the cells' width until few enough are occupied. Cells nest, so the result is the same in whatever order
 * windows are merged, as with an exponential histogram's buckets.
 */
function coalesce(slices: CounterSlice[], narrowest: number): Pick<Counters, 'sliceWidth' | 'slices'> {
  let cells = slices.sort((left, right) => left.start - right.start);
  for (let sliceWidth = narrowest; ; sliceWidth *= 2) {
    cells = joinWithinCells(cells, sliceWidth);
    if (cells.length <= MAX_SLICES) return { sliceWidth, slices: cells };
  }
}

function joinWithinCells(slices: readonly CounterSlice[], width: number): CounterSlice[] {
  const joined: CounterSlice[] = [];
  for (const slice of slices) {
    const last = joined.at(-1);
    if (last && Math.floor(last.start / width) === Math.floor(slice.start / width)) {
      joined[joined.length - 1] = {
        start: last.start,
        seconds: last.seconds + slice.seconds,
        requests: addRows(last.requests, slice.requests),
        busy: addRows(last.busy, slice.busy, 2),
      };
    } else {
      joined.push(slice);
    }
  }
  return joined;
}
