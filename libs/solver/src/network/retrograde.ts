/**
 * Where a long queue slows the bottleneck, throughput rises to a peak and then falls: it is retrograde.
 * The limit is then not the rate under an endless queue, which is what is left after the collapse.
 */
import { bisect } from '../numerics/bisect';
import { closedCurve } from '../product-form/closed-network';
import { sum } from '../numerics/basics';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import { canQueue, limitingDemand, slowsUnderLoad, unloadedTime, type StationDemand } from './demands';

/** A peak less far above the final rate than this is none. */
const LEAST_PEAK = 1.01;

/** A lower one is a broad plateau, whose highest point says little about where waiting begins. */
const SHARP_PEAK = 1.1;

/** In users times servers: some 50 ms. Past it the final rate stands as the limit, which errs low. */
const MOST_WORK = 2e7;
const MOST_USERS = 1e6;

/** An open load is safe if the chance of finding the queue at its point of no return is below this. */
const TIPPING_CHANCE = 1e-8;

/** Interactions a second. */
export interface Retrograde {
  peak: number;
  fallsTo: number;
}

export interface Peak {
  users: number;
  throughput: number;
  /** Only where the fall is worth telling. */
  retrograde?: Retrograde;
}

/** The top of the network's own curve, which lies below the station's best rate unless its queue never varies. */
export function closedPeak(
  stations: readonly StationDemand[],
  thinkTime: number,
  bottleneck: StationDemand,
): Peak | undefined {
  if (!slowsUnderLoad(bottleneck)) return undefined;
  const fallsTo = 1 / limitingDemand(bottleneck);
  const bestRate = 1 / leastDemand(bottleneck);
  if (bestRate < LEAST_PEAK * fallsTo) return undefined;

  const cycle = thinkTime + unloadedTime(stations);
  const queues = stations.filter(canQueue);
  const reach = Math.ceil(1.5 * cycle * bestRate) + 2 * bottleneck.constantFrom + 10 * queues.length;
  const servers = sum(queues, ({ constantFrom }) => Math.min(constantFrom, reach));
  if (reach > MOST_USERS || reach * servers > MOST_WORK) return undefined;
  const delay = thinkTime + unloadedTime(stations.filter((station) => !canQueue(station)));
  if (staysBelow(LEAST_PEAK * fallsTo, bottleneck, delay)) return undefined;

  const throughputs = closedCurve(stations, thinkTime, reach).map((point) => point.throughput);
  const throughput = throughputs.reduce((most, each) => Math.max(most, each));
  if (throughput < LEAST_PEAK * fallsTo) return undefined;
  const users = 1 + throughputs.findIndex((each) => each >= (1 - 1e-9) * throughput);
  if (throughput < SHARP_PEAK * fallsTo) return { users: Math.min(users, cycle * throughput), throughput };
  return { users, throughput, retrograde: { peak: throughput, fallsTo } };
}

/**
 * Whether no number of users can reach this throughput, by a bound that costs far less than the curve. Other queues
 * only take users away, so the station is taken alone with the delay. Fewer than `rate * delay` users cannot send so
 * much. More make its queue no shorter than those do, and a queue counts here at the best rate of any as long.
 */
function staysBelow(rate: number, station: StationDemand, delay: number): boolean {
  const users = Math.floor(rate * delay);
  const chances = probabilitiesFromRatios(users, (jobs) => ((users - jobs + 1) * station.demandAt(jobs)) / delay);
  let bestRate = 0;
  let bound = 0;
  for (let jobs = Math.max(users, station.constantFrom); jobs >= 0; jobs--) {
    if (jobs > 0) bestRate = Math.max(bestRate, 1 / station.demandAt(jobs));
    if (jobs <= users) bound += chances[jobs]! * bestRate;
  }
  return bound < rate;
}

/**
 * Arrivals do not slow when the system does. Above its final rate a station works only until its queue first grows past
 * the point of no return, so in the strict sense it has no steady state. Where that point is as good as out of reach,
 * this gives the station that never falls below the highest safe rate, which behaves the same up to that rate.
 */
export function withoutCollapse(station: StationDemand): StationDemand {
  if (!slowsUnderLoad(station)) return station;
  const fallsTo = 1 / limitingDemand(station);
  const isSafe = (rate: number): boolean => tippingChance(station, rate) < TIPPING_CHANCE;
  const least = leastDemand(station);
  if (1 / least < LEAST_PEAK * fallsTo || !isSafe(LEAST_PEAK * fallsTo)) return station;

  const safeRate = bisect(fallsTo, 1 / least, isSafe, { steps: 30 }).low;
  let lastFaster = station.constantFrom;
  while (safeRate * station.demandAt(lastFaster) >= 1) lastFaster--;
  return { ...station, demandAt: (jobs) => (jobs > lastFaster ? 1 / safeRate : station.demandAt(jobs)) };
}

/** `limit` is the highest arrival rate, set by `solved`, which stands for the station `given`. */
export function openRetrograde(given: StationDemand, solved: StationDemand, limit: number): Retrograde | undefined {
  if (!slowsUnderLoad(given)) return undefined;
  const work = limit * limitingDemand(solved);
  const retrograde = { peak: work / leastDemand(given), fallsTo: work / limitingDemand(given) };
  return retrograde.peak >= SHARP_PEAK * retrograde.fallsTo ? retrograde : undefined;
}

function leastDemand(station: StationDemand): number {
  let least = Infinity;
  for (let jobs = 1; jobs <= station.constantFrom; jobs++) least = Math.min(least, station.demandAt(jobs));
  return least;
}

/** The chance of the least likely queue, over that of the likeliest shorter one, by the birth and death equations. */
function tippingChance(station: StationDemand, rate: number): number {
  let chance = 1;
  let least = 1;
  for (let jobs = 1; jobs <= station.constantFrom; jobs++) {
    chance = Math.min(1, chance * rate * station.demandAt(jobs));
    least = Math.min(least, chance);
  }
  return least;
}
