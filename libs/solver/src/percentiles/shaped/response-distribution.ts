/**
 * The distribution of response time where the shape of each service has been measured. Means come from a solution, and
 * only the spread about them is found here. As in `approximate.ts`, visits are summed as if independent, and a job's
 * meeting the same queue again is put back as one random factor on the whole.
 */
import { highest, sum } from '../../numerics/basics';
import { bisect } from '../../numerics/bisect';
import { percentilesOf, type Percentiles } from '../../solution';
import { lastingVariance, waitsAt, type Queue } from '../waits';
import { fixedRoute, geometricRoute } from './route-time';
import { gammaShape, type Shape } from './shape';
import type { RandomTime } from './random-time';
import { visitTimeAt, type Stop } from './visit-time';

/** A geometric number of stops smooths every peak, and so needs fewer cells. */
const CELLS = { fixed: 192, geometric: 48 };

const ROUTINGS = { fixed: 'transitions', geometric: 'geometric' } as const;

/** A median may be a thousandth of a p99, so each time is read from a lattice at most this many times as long. */
const SCALE_RATIO = 4;

/** Below this share of the mean, a time is nil. */
const SHORTEST = 1e-6;

const NEGLIGIBLE_VARIANCE = 1e-4;
const NO_FACTOR: Shape = { values: [1], chances: [1] };

export interface Interaction {
  /** Every station of the network, visited or not. */
  stops: Stop[];
  route: keyof typeof CELLS;
  /** In all the closed classes; null if this one is open. */
  users: number | null;
}

export interface ResponseDistribution {
  mean: number;
  chanceWithin: (seconds: number) => number;
  routing?: Percentiles['routing'] | undefined;
}

export function responseDistribution({ stops, route, users }: Interaction): ResponseDistribution {
  const waits = waitsAt(stops.map(queueOf), users, peakednessOf(stops));
  const visited = stops
    .map((stop, index) => ({ stop, wait: waits[index]! }))
    .filter(({ stop }) => stop.visits > 0 && stop.visitTime > 0);
  if (visited.length === 0) return { mean: 0, chanceWithin: () => 1 };
  const timed = visited.map(({ stop, wait }) => ({
    visits: stop.visits,
    visitVariance: stop.visitVariance,
    time: visitTimeAt(stop, wait),
  }));
  const whole = route === 'fixed' ? fixedRoute(timed) : geometricRoute(timed);

  const covariance = sum(visited, ({ stop: { visits, visitVariance, visitTime }, wait }) => {
    const pairs = Math.max(0, visitVariance + visits * (visits - 1));
    // Time spent elsewhere lets the queue change between visits.
    const shareOfResponse = (visits * visitTime) / whole.mean;
    return pairs * shareOfResponse * lastingVariance(wait, visitTime) * visitTime ** 2;
  });
  const variance = Math.min(1, covariance / (whole.variance + whole.mean ** 2));
  const { values, chances } = variance > NEGLIGIBLE_VARIANCE ? gammaShape(variance, 1) : NO_FACTOR;
  const independent = tabulate(whole, CELLS[route]);
  const isOneVisit = visited.every(({ stop }) => stop.visits === 1) && visited.length === 1;
  return {
    mean: whole.mean,
    routing: isOneVisit ? undefined : ROUTINGS[route],
    chanceWithin: (seconds) =>
      sum(values, (factor, index) => chances[index]! * independent(seconds / Math.max(0.25, factor))),
  };
}

/** Of several classes together. The weights are their throughputs. */
export function mixDistributions(
  parts: readonly { weight: number; distribution: ResponseDistribution }[],
): ResponseDistribution {
  const total = sum(parts, ({ weight }) => weight);
  const routings = parts.map(({ distribution }) => distribution.routing);
  return {
    routing: routings.includes('geometric') ? 'geometric' : routings.find((each) => each !== undefined),
    mean: sum(parts, ({ weight, distribution }) => weight * distribution.mean) / total,
    chanceWithin: (seconds) =>
      sum(parts, ({ weight, distribution }) => weight * distribution.chanceWithin(seconds)) / total,
  };
}

export function percentilesOfDistribution({ mean, chanceWithin, routing }: ResponseDistribution): Percentiles {
  const percentiles = percentilesOf((share) => {
    const isShort = (seconds: number): boolean => chanceWithin(seconds) < share;
    // By Markov's inequality, no percentile up to the 99th is over 100 means.
    let high = mean;
    while (high < 100 * mean && isShort(high)) high *= 2;
    while (high > SHORTEST * mean && !isShort(high / 2)) high /= 2;
    return high > SHORTEST * mean ? bisect(high / 2, high, isShort, { steps: 14 }).high : 0;
  }, false);
  return routing ? { ...percentiles, routing } : percentiles;
}

/** A busy station sends users back to think as steadily as it works, and their number varies with that (as in G/M/inf). */
function peakednessOf(stops: readonly Stop[]): number {
  const { visits, visitVariance, overall } = highest(stops, (stop) => stop.overall.utilization);
  if (overall.isShared || visits === 0) return 1;
  const variability = (overall.serviceShape.variability + visitVariance / visits) / visits;
  return 1 + (overall.utilization ** 2 * (variability - 1)) / 2;
}

function queueOf({ serviceTime, visitTime, overall }: Stop): Queue {
  const { utilization, queueLength, isShared } = overall;
  const canQueue = overall.servers !== 'infinite';
  const servers = overall.servers === 'infinite' ? 1 : overall.servers;
  const waitingTime = visitTime - serviceTime;
  return {
    mean: canQueue && waitingTime > SHORTEST * visitTime ? waitingTime : 0,
    servers,
    utilization,
    interval: overall.serviceTime / servers,
    variability: isShared ? 1 : overall.serviceShape.variability,
    queueLength,
    waiting: canQueue ? Math.max(0, queueLength - utilization * servers) : 0,
  };
}

/** The chance of being within a time. Each scale's lattice is made when it is first needed. */
function tabulate(time: RandomTime, cells: number): (seconds: number) => number {
  const longestAt = (scale: number): number => 2 * time.mean * SCALE_RATIO ** scale;
  const tables = new Map<number, { cellTime: number; below: Float64Array }>();
  return (seconds) => {
    const scale = Math.ceil(Math.log(seconds / (2 * time.mean)) / Math.log(SCALE_RATIO));
    let table = tables.get(scale);
    if (!table) {
      const cellTime = longestAt(scale) / (cells - 1);
      const below = time.on({ cells, cellTime });
      for (let cell = 1; cell < cells; cell++) below[cell]! += below[cell - 1]!;
      table = { cellTime, below };
      tables.set(scale, table);
    }
    // A cell's chance is spread evenly about its time.
    const position = seconds / table.cellTime - 0.5;
    const cell = Math.floor(position);
    const lower = table.below[cell]!;
    return lower + (table.below[cell + 1]! - lower) * (position - cell);
  };
}
