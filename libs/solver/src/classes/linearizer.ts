/**
 * Linearizer (Chandy and Neuse), for populations too many to enumerate. Each class's share of its jobs at each
 * station is solved for the full population and for each with one job fewer; the differences between them then
 * correct the next round's guess at what an arrival finds. The cost does not grow with the number of users.
 */
import { ModelError } from '@kneepoint/model';
import { finding, type Finding } from '@kneepoint/wording';
import { loadDependentStation, slowsUnderLoad } from '../network/demands';
import { dot, sum } from '../numerics/basics';
import { bisect } from '../numerics/bisect';
import { checkSize } from '../numerics/limits';
import type { ClassNetwork, ClassState } from './class-network';
import { SlowdownCurve } from './slowdown-curve';

const ROUNDS = 3;
const TOLERANCE = 1e-11;

/** Updates of one class at one station, over all the rounds: a few seconds' work. */
const MOST_WORK = 1e8;
const MOST_ITERATIONS = 100_000;
const MOST_CLASSES_SQUARED_TIMES_STATIONS = 50_000;

/** Tables are by class, then by station. */
type Table = Float64Array[];

/** A network, laid out for the inner loop. */
interface Layout {
  delays: number[];
  demands: Table;
  curves: SlowdownCurve[];
}

interface Estimate {
  shares: Table;
  slowdowns: Table;
  throughputs: number[];
  /** How far the last iteration moved any share. */
  change: number;
}

export function linearizer(network: ClassNetwork, findings: Finding[]): ClassState {
  const { users, stations } = network;
  checkSize(
    ['classes'],
    'closed classes squared times stations',
    users.length ** 2 * stations.length,
    MOST_CLASSES_SQUARED_TIMES_STATIONS,
  );
  // Such a network has a fast and a slow regime, and one mean queue length was measured to miss it by 100% and more.
  if (stations.some(({ stretch }) => slowsUnderLoad(loadDependentStation(stretch)))) {
    throw new ModelError(
      ['classes'],
      'Linearizer cannot follow serviceTimes that rise with the queue; merge classes until the model is small enough to solve exactly',
    );
  }
  const curves = stations.map(({ stretch }) => new SlowdownCurve(stretch));
  const blank = (): Table => users.map(() => new Float64Array(stations.length));
  const demands = blank();
  for (const [station, { demands: byClass }] of stations.entries())
    for (const [index, row] of demands.entries()) row[station] = byClass[index]!;
  const layout = { delays: network.delays, demands, curves };
  const fewer = users.map((_, absent) =>
    users.map((count, index) => (index === absent ? Math.max(0, count - 1) : count)),
  );
  const iterations = Math.min(MOST_ITERATIONS, MOST_WORK / (2 * ROUNDS * users.length * stations.length));

  // corrections[absent][class][station]: how a class's share changes when one job of class `absent` leaves.
  let corrections = users.map(blank);
  const settle = (population: number[], start: Table): Estimate =>
    iterate(layout, population, corrections, start, population === users ? iterations : iterations / users.length);
  let full = settle(users, blank());
  for (let round = 1; round < ROUNDS; round++) {
    const { shares } = full;
    corrections = fewer.map((population, absent) => {
      // The last round's correction is the best guess at this one's.
      const start = shares.map((row, index) => plus(row, corrections[absent]![index]!, 1));
      return settle(population, start).shares.map((row, index) =>
        population[index] ? plus(row, shares[index]!, -1) : row.fill(0),
      );
    });
    full = settle(users, shares);
  }
  if (full.change > 1e-6) findings.push(finding('linearizer-not-converged', {}));

  keepWithinCapacity(network, full);

  const jobsAt = (station: number): number => sum(users, (count, index) => count * full.shares[index]![station]!);
  return {
    throughputs: full.throughputs,
    slowdowns: stations.map((_, station) => full.slowdowns.map((row) => row[station]!)),
    openSlowdowns: curves.map((curve, station) => curve.slowdown(jobsAt(station))),
    empty: curves.map((curve, station) => curve.empty(jobsAt(station))),
  };
}

/** The estimate can overfill a saturated station by a hair. Its wait is then lengthened until the load fits. */
function keepWithinCapacity({ users, stations }: ClassNetwork, estimate: Estimate): void {
  stations.forEach(({ demands, stretch }, station) => {
    const ratesWith = (factor: number): number[] =>
      estimate.throughputs.map(
        (rate, index) =>
          1 / (1 / rate + ((factor - 1) * demands[index]! * estimate.slowdowns[index]![station]!) / users[index]!),
      );
    const isOverfull = (factor: number): boolean => stretch.at(-1)! * dot(ratesWith(factor), demands) > 1;
    if (!isOverfull(1)) return;
    const factor = bisect(1, 1e6, isOverfull).high;
    estimate.throughputs = ratesWith(factor);
    for (const row of estimate.slowdowns) row[station]! *= factor;
  });
}

function iterate(
  { delays, demands, curves }: Layout,
  population: number[],
  corrections: Table[],
  start: Table,
  iterations: number,
): Estimate {
  const shares = start.map((row) => row.slice());
  const slowdowns = start.map((row) => new Float64Array(row.length));
  const lastMoves = start.map((row) => new Float64Array(row.length));
  const throughputs = population.map(() => 0);
  const corrected = corrections.map((byClass, absent) =>
    weightedSum(byClass, population.with(absent, Math.max(0, population[absent]! - 1))),
  );
  const totals = weightedSum(shares, population);

  let change = Infinity;
  let step = 1;
  for (let iteration = 0; iteration < iterations && change > TOLERANCE; iteration++) {
    const previous = change;
    let agreement = 0;
    change = 0;
    for (let index = 0; index < population.length; index++) {
      const count = population[index]!;
      const own = Math.min(1, count);
      const demand = demands[index]!;
      const share = shares[index]!;
      const slowdown = slowdowns[index]!;
      const correction = corrected[index]!;
      const lastMove = lastMoves[index]!;
      let cycle = delays[index]!;
      for (let station = 0; station < curves.length; station++) {
        const found = totals[station]! - own * share[station]! + correction[station]!;
        slowdown[station] = curves[station]!.slowdown(found > 0 ? found : 0);
        cycle += demand[station]! * slowdown[station]!;
      }
      throughputs[index] = count / cycle;
      for (let station = 0; station < curves.length; station++) {
        const moved = (demand[station]! * slowdown[station]!) / cycle - share[station]!;
        share[station]! += step * moved;
        totals[station]! += count * step * moved;
        agreement += moved * lastMove[station]!;
        lastMove[station] = moved;
        // In jobs, since a correction is a difference of shares multiplied by the population.
        const jobs = Math.abs(moved) * count;
        if (jobs > change) change = Math.max(change, jobs / (1 + 1e-3 * totals[station]!));
      }
    }
    // A station that speeds up with its queue can make the iteration swing to and fro; shorter steps settle it.
    if (agreement < 0 && change > 0.8 * previous) step /= 2;
    else if (agreement > 0) step = Math.min(1, 1.1 * step);
  }
  return { shares, slowdowns, throughputs, change };
}

function plus(row: Float64Array, other: Float64Array, factor: number): Float64Array {
  const total = row.slice();
  for (let station = 0; station < total.length; station++) total[station]! += factor * other[station]!;
  return total;
}

function weightedSum(table: Table, weights: readonly number[]): Float64Array {
  return table.reduce((total, row, index) => plus(total, row, weights[index]!), new Float64Array(table[0]!.length));
}
