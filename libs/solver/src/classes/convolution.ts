/**
 * Exact convolution for several classes, with any number of servers or load-dependent rates. As for one class, every
 * term is positive, and the states beyond a station's last change of rate are one lump. The normalising constants are
 * kept as logarithms, and beside each the chances of each queue length at the station being joined.
 * Time: populations * classes * total servers * log(stations).
 */
import { leaveOneOut } from '../numerics/leave-one-out';
import { Lattice, type ClassNetwork, type ClassState, type SharedStation } from './class-network';

interface Joined {
  logConstants: Float64Array;
  /** For each population: the chances of 0 to m-1 jobs, of m or more, and the latter weighted by jobs. */
  chances: Float64Array;
}

export function classConvolution({ users, delays, stations }: ClassNetwork): ClassState {
  const lattice = new Lattice(users);
  const full = lattice.size - 1;
  const thinking = delayConstants(lattice, delays);
  const state: ClassState = { throughputs: [], slowdowns: [], openSlowdowns: [], empty: [] };

  const joinConstants = (others: Float64Array, station: SharedStation): Float64Array =>
    join(lattice, others, station).logConstants;
  leaveOneOut(stations, thinking, joinConstants, (station, others) => {
    const { logConstants, chances } = join(lattice, others, station);
    const { stretch } = station;
    const width = stretch.length + 2;
    const slowdownAt = (point: number): number => {
      const row = chances.subarray(point * width, (point + 1) * width);
      const lump = stretch.at(-1)! * (row[width - 2]! + row[width - 1]!);
      return stretch.reduce((total, each, found) => total + (found + 1) * each * row[found]!, lump);
    };
    const withOneFewer = (valueAt: (point: number) => number): number[] =>
      users.map((count, index) => (count ? valueAt(full - lattice.strides[index]!) : 0));
    state.throughputs = withOneFewer((point) => Math.exp(logConstants[point]! - logConstants[full]!));
    state.slowdowns.push(withOneFewer(slowdownAt));
    state.openSlowdowns.push(slowdownAt(full));
    state.empty.push(chances[full * width]!);
  });
  return state;
}

function delayConstants(lattice: Lattice, delays: readonly number[]): Float64Array {
  const logConstants = new Float64Array(lattice.size);
  const population = new Int32Array(delays.length);
  for (let point = 1; point < lattice.size; point++) {
    lattice.advance(population);
    const index = population.findIndex((jobs) => jobs > 0);
    logConstants[point] =
      logConstants[point - lattice.strides[index]!]! + Math.log(delays[index]! / population[index]!);
  }
  return logConstants;
}

function join(lattice: Lattice, others: Float64Array, { demands, stretch }: SharedStation): Joined {
  const { strides, size } = lattice;
  const lump = stretch.length;
  const width = lump + 2;
  const logDemands = demands.map(Math.log);
  const logConstants = new Float64Array(size);
  const chances = new Float64Array(size * width);
  const population = new Int32Array(demands.length);
  chances[0] = 1;

  for (let point = 1; point < size; point++) {
    lattice.advance(population);
    const row = point * width;
    // The largest term sets the scale. A population that these stations cannot hold has none.
    let scale = others[point]!;
    for (let index = 0; index < population.length; index++) {
      if (population[index]! > 0) scale = Math.max(scale, logDemands[index]! + logConstants[point - strides[index]!]!);
    }
    logConstants[point] = scale;
    if (scale === -Infinity) continue;

    for (let index = 0; index < population.length; index++) {
      if (population[index] === 0) continue;
      const before = (point - strides[index]!) * width;
      const weight = Math.exp(logDemands[index]! + logConstants[point - strides[index]!]! - scale);
      for (let jobs = 1; jobs <= lump; jobs++) chances[row + jobs]! += weight * chances[before + jobs - 1]!;
      chances[row + lump]! += weight * chances[before + lump]!;
      chances[row + lump + 1]! +=
        weight * (lump * chances[before + lump - 1]! + chances[before + lump]! + chances[before + lump + 1]!);
    }
    let total = (chances[row] = Math.exp(others[point]! - scale));
    for (let jobs = 1; jobs <= lump; jobs++) total += chances[row + jobs]! *= stretch[jobs - 1]!;
    chances[row + lump + 1]! *= stretch[lump - 1]!;
    for (let column = 0; column < width; column++) chances[row + column]! /= total;
    logConstants[point]! += Math.log(total);
  }
  return { logConstants, chances };
}
