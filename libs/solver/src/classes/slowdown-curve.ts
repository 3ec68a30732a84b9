/**
 * A station's slowdown as a function of the mean jobs that an arrival finds, which is all that Linearizer knows.
 * At a constant rate that is exact. Otherwise the jobs found are taken to be distributed as at the same station in an
 * open network with that mean, which is right at both light and heavy load.
 */
import { loadDependentStation } from '../network/demands';
import { openQueue } from '../product-form/open-queue';

const POINTS = 400;

export interface SlowdownCurve {
  slowdown(found: number): number;
  /** The chance that the station is empty when it holds this many on average. */
  empty(jobs: number): number;
}

/** One answer solves much the same stations dozens of times, and many have the same servers. */
const known = new Map<string, SlowdownCurve>();
const MOST_KNOWN = 2000;

export function slowdownCurve(stretch: readonly number[]): SlowdownCurve {
  const last = stretch.at(-1)!;
  if (stretch.length === 1) return { slowdown: (found) => last * (1 + found), empty: (jobs) => 1 / (1 + jobs) };

  const key = stretch.join();
  const curve = known.get(key) ?? tabulated(stretch);
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, curve);
  return curve;
}

function tabulated(stretch: readonly number[]): SlowdownCurve {
  const last = stretch.at(-1)!;
  const station = loadDependentStation(stretch);
  const table = Array.from({ length: POINTS }, (_, point) => {
    // Points crowd toward full load, where the queue grows fastest.
    const offered = (1 - (1 - point / POINTS) ** 3) / last;
    const { queueLength, utilization } = openQueue(station, offered);
    return { jobs: queueLength, slowdown: point ? queueLength / offered : stretch[0]!, empty: 1 - utilization };
  });

  const interpolate = (jobs: number, column: 'slowdown' | 'empty'): number => {
    let low = 0;
    let high = POINTS - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (table[middle]!.jobs <= jobs) low = middle;
      else high = middle;
    }
    const from = table[low]!;
    const to = table[high]!;
    return from[column] + ((to[column] - from[column]) * (jobs - from.jobs)) / (to.jobs - from.jobs);
  };
  return {
    slowdown: (found) => interpolate(found, 'slowdown'),
    empty: (jobs) => Math.max(0, interpolate(jobs, 'empty')),
  };
}
