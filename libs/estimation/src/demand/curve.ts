/**
 * How a station's service time moves with its queue. A request that finds a station idle pays alone for waking it and
 * for its cold caches, so real demand mostly falls as the queue grows, and ever more slowly.
 */
import { LEVEL_FROM_CROWDING, NINETY_PERCENT } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';

const MOST_LEVELS = 512;

export interface DemandShape {
  /** The logarithm of the service time under an endless queue, over that of a job alone. */
  slope: number;
  /** The 90% range of the slope. */
  slopeRange: [number, number];
  /** Rows of [crowding up to which it holds, addition to the logarithm], where the slope alone plainly misses. */
  steps: [number, number][];
  /** The higher, the sooner the change is complete. */
  power: number;
}

export type Anchor = [crowding: number, shareOfCompletions: number][];

export interface DemandCurve extends DemandShape {
  /** Where the station's mean service time was measured. */
  anchor: Anchor;
}

export function anchored({ slope, slopeRange, steps, power }: DemandShape, anchor: Anchor): DemandCurve {
  return { slope, slopeRange, steps, power, anchor };
}

/** 1 for a job alone, and 1 more for every job a server beside it. */
export function crowdingOf(jobs: number, servers: number): number {
  return 1 + (jobs - 1) / servers;
}

/** From 0 for a job alone, toward 1. */
export function progressAt(crowding: number, power: number): number {
  const level = Math.min(crowding, LEVEL_FROM_CROWDING);
  // A root is many times cheaper than a general power.
  return 1 - (power === 0.5 ? 1 / Math.sqrt(level) : level ** -power);
}

export function isFlat({ slope, steps }: DemandShape): boolean {
  return slope === 0 && steps.length === 0;
}

/** Service time at a crowding, over that of a job alone. */
function stretchAt({ slope, steps, power }: DemandShape, crowding: number): number {
  return Math.exp(slope * progressAt(crowding, power) + (steps.length > 0 ? additionAt(steps, crowding) : 0));
}

function additionAt(steps: DemandShape['steps'], crowding: number): number {
  const [, addition = 0] = steps.find(([upTo]) => crowding <= upTo) ?? steps.at(-1) ?? [];
  return addition;
}

/** The mean of that over the completions measured. */
export function meanStretch(curve: DemandCurve): number {
  return sum(curve.anchor, ([crowding, share]) => share * stretchAt(curve, crowding));
}

/** The mean time between completions with 1, 2, ... jobs present, as a model's `serviceTimes`. */
export function serviceTimesOf(curve: DemandCurve, serviceTime: number, servers: number): number[] {
  const alone = serviceTime / meanStretch(curve);
  const [lastStepFrom = 0] = curve.steps.at(-2) ?? [];
  const lastChange = Math.max(LEVEL_FROM_CROWDING, lastStepFrom + 1);
  const length = Math.min(Math.ceil(1 + (lastChange - 1) * servers), Math.max(MOST_LEVELS, 2 * servers));
  const times: number[] = [];
  for (let jobs = 1; jobs <= length; jobs++)
    times.push((alone * stretchAt(curve, crowdingOf(jobs, servers))) / Math.min(jobs, servers));
  return times;
}

/** With a further doubt about its slope, given as a standard deviation. */
export function widened(shape: DemandShape, deviation: number): DemandShape {
  if (deviation === 0) return shape;
  const { slope, slopeRange } = shape;
  const [low, high] = slopeRange;
  const reach = NINETY_PERCENT * deviation;
  return { ...shape, slopeRange: [slope - Math.hypot(slope - low, reach), slope + Math.hypot(high - slope, reach)] };
}
