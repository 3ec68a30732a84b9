/**
 * Arithmetic on distributions of time that are kept as the chances of 0, 1, 2, ... cells, up to some length. What lies
 * beyond is dropped, which costs nothing: a sum can be short only if all its parts are.
 *
 * Unlike the inversion of a Laplace transform, this does not ripple beside the sharp peaks that real service has.
 */
import { zeros } from '../../numerics/zeros';
import type { Shape } from './shape';

export type Lattice = Float64Array;

export interface Grid {
  cells: number;
  cellTime: number;
}

/** Each value is shared between the cells on either side, so that the mean is kept. */
export function onLattice({ values, chances }: Shape, mean: number, { cells, cellTime }: Grid): Lattice {
  const lattice = zeros(cells);
  const scale = mean / cellTime;
  for (let index = 0; index < values.length; index++) {
    const position = values[index]! * scale;
    if (!(position < cells)) continue;
    const cell = position | 0;
    const above = chances[index]! * (position - cell);
    lattice[cell]! += chances[index]! - above;
    if (cell + 1 < cells) lattice[cell + 1]! += above;
  }
  return lattice;
}

/** The sum of two independent times. */
export function convolve(left: Lattice, right: Lattice): Lattice {
  const total = zeros(left.length);
  const reach = reachOf(right);
  for (let first = 0; first < left.length; first++) {
    const chance = left[first]!;
    if (chance === 0) continue;
    const end = Math.min(reach, left.length - first);
    for (let second = 0; second < end; second++) total[first + second]! += chance * right[second]!;
  }
  return total;
}

/** The time with this chance, and otherwise none. */
export function withChance(time: Lattice, chance: number): Lattice {
  if (chance >= 1) return time;
  const mixed = zeros(time.length);
  mixed[0] = 1 - chance;
  addScaled(mixed, time, chance);
  return mixed;
}

export function addScaled(total: Lattice, time: Lattice, chance: number): void {
  for (let cell = 0; cell < time.length; cell++) total[cell]! += chance * time[cell]!;
}

/** The sum of a geometric number of such times, from one up, by Panjer's recursion. */
export function geometricSum(time: Lattice, meanCount: number): Lattice {
  if (meanCount <= 1) return time;
  const again = 1 - 1 / meanCount;
  const total = zeros(time.length);
  const reach = reachOf(time);
  for (let cell = 0; cell < time.length; cell++) {
    let repeated = 0;
    const last = Math.min(cell, reach - 1);
    for (let step = 1; step <= last; step++) repeated += time[step]! * total[cell - step]!;
    total[cell] = ((1 - again) * time[cell]! + again * repeated) / (1 - again * time[0]!);
  }
  return total;
}

/** The sum of so many such times. A fraction is the chance of one more. */
export function steadySum(time: Lattice, count: number): Lattice {
  let total = withChance(time, count % 1);
  let power = time;
  for (let left = Math.floor(count); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) total = convolve(total, power);
    if (left > 1) power = convolve(power, power);
  }
  return total;
}

/** The cell after the last that has any chance. */
function reachOf(time: Lattice): number {
  let reach = time.length;
  while (reach > 0 && time[reach - 1] === 0) reach--;
  return reach;
}
