/**
 * Networks of GI/G/c queues (Allen 1980, formula D and Example 5). Each station waits as long as an M/M/c queue at
 * the same load, times the mean of its arrivals' and its service's variability.
 *
 * Allen closes the network by finding the throughput at which such open queues hold all the users. That ignores that
 * a finite population queues less, and so is wrong even with exponential service. The calibrated form first scales
 * each station's wait so that the exponential case comes out exact.
 */
import type { Workload } from '@kneepoint/model';
import { finding, type Finding } from '@kneepoint/wording';
import { limitingDemand, type StationDemand } from '../network/demands';
import type { NetworkState } from '../network/network-state';
import { bottlenecksOf } from '../network/saturation';
import { sum } from '../numerics/basics';
import { findRoot } from '../numerics/find-root';
import { openQueue } from '../product-form/open-queue';
import { solveProductForm } from '../product-form/product-form';
import { ArrivalVariability } from './arrival-variability';

/** Open queues are followed up to this share of capacity, where they are still finite and hold their digits. */
const NEARLY_FULL = 1 - 1e-7;

const MOST_ROUNDS = 200;

interface Options {
  calibrated: boolean;
  arrivalVariability: number;
}

type Jobs = { inService: number; waiting: number }[];

export function solveAllenCunneen(
  stations: readonly StationDemand[],
  load: Workload,
  options: Options,
  findings: Finding[],
): NetworkState {
  const exponential = solveProductForm(stations, load);
  const capacity = 1 / Math.max(...stations.map(limitingDemand));
  if (capacity === Infinity || (load.users ?? Infinity) <= 1) return exponential;
  const streams = new ArrivalVariability(stations, load, options.arrivalVariability);
  const ceiling = load.users === undefined ? load.arrivalRate : NEARLY_FULL * capacity;
  // A load-dependent station has no fixed part in service, so its whole queue is scaled as if waiting.
  const inServiceAt = (station: StationDemand, rate: number): number =>
    station.loadDependent ? 0 : rate * station.demandAt(1);
  const waitingAt = (station: StationDemand, rate: number): number => {
    const queue = openQueue(station, Math.min(rate, ceiling));
    return station.loadDependent ? queue.queueLength : queue.waiting;
  };
  let { throughput } = exponential;

  const calibration = stations.map((station, index) => {
    if (!options.calibrated) return 1;
    const waiting = Math.max(0, exponential.stations[index]!.queueLength - inServiceAt(station, throughput));
    // A closed queue is never the longer, so more than 1 can only be rounding in a wait that is nil.
    return waiting && Math.min(1, waiting / waitingAt(station, throughput));
  });

  let arrivals = streams.at(throughput);
  const scaledWaitAt = (index: number, rate: number): number => {
    const station = stations[index]!;
    const factor = station.isShared || station.loadDependent ? 1 : (arrivals[index]! + streams.services[index]!) / 2;
    return calibration[index]! * factor * waitingAt(station, rate);
  };

  const jobsAt = (rate: number): Jobs =>
    stations.map((station, index) => ({ inService: inServiceAt(station, rate), waiting: scaledWaitAt(index, rate) }));

  let jobs = jobsAt(throughput);
  let change = 0;
  if (load.users !== undefined) {
    const { users, thinkTime } = load;
    // At worst, every job waits for every other at every station.
    const slowest = sum(stations, (station) => Math.max(station.demandAt(1), limitingDemand(station)));
    const floor = Math.min(capacity, users / (thinkTime + users * slowest));
    const unplaced = (rate: number): number => {
      let present = 0;
      for (let index = 0; index < stations.length; index++)
        present += inServiceAt(stations[index]!, rate) + scaledWaitAt(index, rate);
      return users - rate * thinkTime - present;
    };
    // The throughput at which Little's law accounts for every user, within the bounds that any network obeys.
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round > 0) arrivals = streams.at(throughput);
      const previous = throughput;
      throughput = rootNear(previous, round === 0 ? 0.1 : change, floor, capacity, unplaced);
      if ((change = Math.abs(throughput / previous - 1)) < 1e-13) break;
    }
    const bound = throughput === capacity ? 'capacity' : throughput <= floor * (1 + 1e-14) ? 'floor' : undefined;
    jobs = jobsAt(throughput);
    placeTheRest(stations, jobs, unplaced(throughput), users, bound);
  }
  if (change > 1e-6 || streams.isExhausted) findings.push(finding('arrivals-not-converged', {}));
  return {
    throughput,
    stations: jobs.map(({ inService, waiting }, index) => ({
      queueLength: inService + waiting,
      utilization: Math.min(1, (exponential.stations[index]!.utilization * throughput) / exponential.throughput),
      arrivalVariability: arrivals[index]!,
    })),
  };
}

/** Each round moves the root less than the last did, so it is first sought within that share of where it was. */
function rootNear(
  guess: number,
  share: number,
  floor: number,
  capacity: number,
  valueAt: (rate: number) => number,
): number {
  const low = Math.max(floor, guess * (1 - share));
  const high = Math.min(capacity, guess * (1 + share));
  const root = findRoot(low, high, valueAt);
  return root > low && root < high ? root : findRoot(floor, capacity, valueAt);
}

/** Where the throughput is held at a bound, the waits must give or take the users that are left over. */
function placeTheRest(
  stations: readonly StationDemand[],
  jobs: Jobs,
  rest: number,
  users: number,
  bound?: 'floor' | 'capacity',
): void {
  const waiting = sum(jobs, (each) => each.waiting);
  if (bound === 'capacity' && rest > 0) {
    const bottlenecks = new Set(bottlenecksOf(stations));
    for (const [index, station] of stations.entries())
      if (bottlenecks.has(station)) jobs[index]!.waiting += rest / bottlenecks.size;
  } else if ((bound === 'floor' || Math.abs(rest) > 1e-12 * users) && waiting > 0) {
    for (const each of jobs) each.waiting *= Math.max(0, 1 + rest / waiting);
  }
}
