/**
 * A station's slowdown as a function of the mean jobs that an arrival finds, which is all that Linearizer knows.
 * At a constant rate that is exact. Otherwise the jobs found are taken to be distributed as at the same station in an
 * open network with that mean, which is right at both light and heavy load.
 */
import { loadDependentStation } from '../network/demands';
import { openQueue } from '../product-form/open-queue';

const POINTS = 400;

/** At each of some mean numbers of jobs, in order. */
interface Points {
  jobs: Float64Array;
  slowdowns: Float64Array;
  empty: Float64Array;
}

/** One answer solves much the same stations dozens of times, and many have the same servers. */
const known = new Map<string, Points>();
const MOST_KNOWN = 2000;

export class SlowdownCurve {
  private readonly alone: number;
  /** None at a constant rate. */
  private readonly points: Points | undefined;
  /** The point below the jobs last asked about. An iteration seldom moves far from it. */
  private below = 0;

  constructor(stretch: readonly number[]) {
    this.alone = stretch[0]!;
    this.points = stretch.length > 1 ? pointsOf(stretch) : undefined;
  }

  slowdown(found: number): number {
    const { points } = this;
    return points ? this.interpolate(points.jobs, points.slowdowns, found) : this.alone * (1 + found);
  }

  /** The chance that the station is empty when it holds this many on average. */
  empty(jobs: number): number {
    const { points } = this;
    return points ? Math.max(0, this.interpolate(points.jobs, points.empty, jobs)) : 1 / (1 + jobs);
  }

  private interpolate(jobs: Float64Array, values: Float64Array, wanted: number): number {
    let { below } = this;
    while (below > 0 && jobs[below]! > wanted) below--;
    while (below < POINTS - 2 && jobs[below + 1]! <= wanted) below++;
    this.below = below;
    const rise = values[below + 1]! - values[below]!;
    return values[below]! + (rise * (wanted - jobs[below]!)) / (jobs[below + 1]! - jobs[below]!);
  }
}

function pointsOf(stretch: readonly number[]): Points {
  const key = stretch.join();
  const points = known.get(key) ?? tabulated(stretch);
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, points);
  return points;
}

function tabulated(stretch: readonly number[]): Points {
  const station = loadDependentStation(stretch);
  const points = {
    jobs: new Float64Array(POINTS),
    slowdowns: new Float64Array(POINTS),
    empty: new Float64Array(POINTS),
  };
  for (let point = 0; point < POINTS; point++) {
    // Points crowd toward full load, where the queue grows fastest.
    const offered = (1 - (1 - point / POINTS) ** 3) / stretch.at(-1)!;
    const { queueLength, utilization } = openQueue(station, offered);
    points.jobs[point] = queueLength;
    points.slowdowns[point] = point ? queueLength / offered : stretch[0]!;
    points.empty[point] = 1 - utilization;
  }
  return points;
}
