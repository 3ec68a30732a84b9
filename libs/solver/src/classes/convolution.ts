/**
 * Exact convolution for several classes, with any number of servers or load-dependent rates. As for one class, every
 * term is positive, and the states beyond a station's last change of rate are one lump. The normalising constants are
 * kept as logarithms, and beside each the chances of each queue length at the station being joined.
 *
 * The joins up to and including a station say what it holds given each population in that part, and the joins after it
 * say how likely each is. Time: populations * classes * total servers. Memory: populations * stations.
 */
import { dot } from '../numerics/basics';
import { zeros } from '../numerics/zeros';
import { Lattice, type ClassNetwork, type ClassState, type SharedStation } from './class-network';

/** A population this much less likely than the likeliest, as a logarithm, is lost in rounding. */
const NEGLIGIBLE_LOG = -50;

interface Joined {
  logConstants: Float64Array;
  /** For each population: the chances of 0 to m-1 jobs, of m or more, and the latter weighted by jobs. */
  chances: Float64Array;
}

export function classConvolution({ users, delays, stations }: ClassNetwork): ClassState {
  const lattice = new Lattice(users);
  const full = lattice.size - 1;
  const after = [
    delayConstants(
      lattice,
      delays.map(() => 0),
    ),
  ];
  for (const station of stations.slice(1).reverse()) after.push(join(lattice, after.at(-1)!, station).logConstants);

  const state: ClassState = { throughputs: [], slowdowns: [], openSlowdowns: [], empty: [] };
  let before = delayConstants(lattice, delays);
  for (const station of stations) {
    const part = join(lattice, before, station);
    const rest = after.pop()!;
    const withAll = foundAt(lattice, part, rest, station, users);
    const slowdownOf = (count: number, index: number): number =>
      count ? foundAt(lattice, part, rest, station, users.with(index, count - 1)).slowdown : 0;
    state.slowdowns.push(users.map(slowdownOf));
    state.openSlowdowns.push(withAll.slowdown);
    state.empty.push(withAll.empty);
    before = part.logConstants;
  }
  state.throughputs = users.map((count, index) =>
    count ? Math.exp(before[full - lattice.strides[index]!]! - before[full]!) : 0,
  );
  return state;
}

function exceeds(population: Int32Array, users: readonly number[]): boolean {
  for (let index = 0; index < users.length; index++) if (population[index]! > users[index]!) return true;
  return false;
}

/** What an arrival finds at the last station of a part, with these users in that part and the rest together. */
function foundAt(
  lattice: Lattice,
  { logConstants, chances }: Joined,
  rest: Float64Array,
  { stretch }: SharedStation,
  users: readonly number[],
): { slowdown: number; empty: number } {
  const width = stretch.length + 2;
  const whole = dot(users, lattice.strides);
  const logWeights = zeros(whole + 1).fill(-Infinity, 1);
  const population = new Int32Array(users.length);
  logWeights[0] = rest[whole]!;
  let scale = logWeights[0];
  for (let point = 1; point <= whole; point++) {
    lattice.advance(population);
    if (exceeds(population, users)) continue;
    logWeights[point] = logConstants[point]! + rest[whole - point]!;
    scale = Math.max(scale, logWeights[point]!);
  }

  let total = 0;
  let slowdown = 0;
  let empty = 0;
  for (let point = 0; point <= whole; point++) {
    if (!(logWeights[point]! - scale > NEGLIGIBLE_LOG)) continue;
    const weight = Math.exp(logWeights[point]! - scale);
    const row = point * width;
    let own = stretch[width - 3]! * (chances[row + width - 2]! + chances[row + width - 1]!);
    for (let found = 0; found < stretch.length; found++) own += (found + 1) * stretch[found]! * chances[row + found]!;
    total += weight;
    slowdown += weight * own;
    empty += weight * chances[row]!;
  }
  return { slowdown: slowdown / total, empty: empty / total };
}

function delayConstants(lattice: Lattice, delays: readonly number[]): Float64Array {
  const logConstants = zeros(lattice.size);
  const population = new Int32Array(delays.length);
  for (let point = 1; point < lattice.size; point++) {
    lattice.advance(population);
    let index = 0;
    while (population[index] === 0) index++;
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
  const logConstants = zeros(size);
  const chances = zeros(size * width);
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
    const inverse = 1 / total;
    for (let column = 0; column < width; column++) chances[row + column]! *= inverse;
    logConstants[point]! += Math.log(total);
  }
  return { logConstants, chances };
}
