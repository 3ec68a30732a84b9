/** Random times that know their first two moments, and can lay themselves out on a lattice of any scale. */
import { sum } from '../../numerics/basics';
import { convolve, geometricSum, onLattice, steadySum, withChance, type Grid, type Lattice } from './lattice';
import { gammaShape, type MeasuredShape } from './shape';

/** A sum whose variability is below this is as good as a gamma distribution, whatever its parts. */
const SMOOTH_SUM = 1 / 8;

export interface RandomTime {
  mean: number;
  variance: number;
  on(grid: Grid): Lattice;
}

export function timeOf(shape: MeasuredShape, mean: number): RandomTime {
  return { mean, variance: shape.variability * mean ** 2, on: (grid) => onLattice(shape, mean, grid) };
}

/** The sum of `count` such times. Each would add a cell's rounding, so a long sum is taken whole. */
export function steadySumOf(time: RandomTime, count: number): RandomTime {
  const mean = count * time.mean;
  const variance = count * time.variance + (count % 1) * (1 - (count % 1)) * time.mean ** 2;
  const isSmooth = count * SMOOTH_SUM > 1 + time.variance / time.mean ** 2;
  if (isSmooth) return timeOf(gammaShape(variance / mean ** 2), mean);
  return { mean, variance, on: (grid) => steadySum(time.on(grid), count) };
}

/** With the chance `entry`, a run of such times, of mean length `run`. */
export function geometricSumOf(time: RandomTime, entry: number, run: number): RandomTime {
  const count = entry * run;
  const countVariance = count * (2 * run - 1) - count ** 2;
  return {
    mean: count * time.mean,
    variance: count * time.variance + countVariance * time.mean ** 2,
    on: (grid) => withChance(geometricSum(time.on(grid), run), entry),
  };
}

export function inSequence(parts: readonly RandomTime[]): RandomTime {
  return {
    mean: sum(parts, ({ mean }) => mean),
    variance: sum(parts, ({ variance }) => variance),
    on: (grid) => parts.map((part) => part.on(grid)).reduce(convolve),
  };
}
