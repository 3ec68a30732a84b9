/**
 * One queue, first come, first served, with any number of servers.
 * M/M/m is exact throughout (Allen 1980, Table 2; Kleinrock, Figs 3 and 4). M/G/1's means are exact, by Pollaczek and
 * Khinchin (Kleinrock, Fig 7). The rest is Allen and Cunneen's formula D, with Kingman's bound and heavy-traffic
 * tail for one server (Kleinrock, Fig 8).
 */
import type { SpecialModel } from '@kneepoint/model';
import { finding, reported } from '@kneepoint/wording';
import { plainStation } from '../network/demands';
import { describeStations } from '../network/describe-stations';
import { checkStable } from '../numerics/limits';
import { approximatePercentiles } from '../percentiles/approximate';
import { openQueuePercentiles } from '../percentiles/one-queue';
import { listed } from '../product-form/distributions';
import { openOccupancy, openQueue } from '../product-form/open-queue';
import { percentilesOf, type BaseSolution, type Percentiles, type SolveOptions } from '../solution';

export interface QueueSolution extends BaseSolution<'queue'> {
  responseTime: number;
  throughput: number;
  utilization: number;
  /** Includes the jobs in service. */
  queueLength: number;
  /** Erlang's C. */
  waitProbability: number;
  waitingTime: number;
  /** For one server: no arrivals and service with these variances can wait longer on average. */
  waitingTimeBound?: number;
  percentiles?: Percentiles;
  waitingPercentiles?: Percentiles;
  /** For one server: the exponential wait that any such queue approaches as it fills. */
  heavyTrafficPercentiles?: Percentiles;
  distribution?: number[];
}

export function solveQueue(model: SpecialModel<'queue'>, options: SolveOptions): QueueSolution {
  const { arrivalRate, serviceTime, servers = 1, variability = 1, arrivalVariability = 1 } = model;
  const station = { ...plainStation(serviceTime, servers), variability };
  checkStable(['arrivalRate'], [{ name: station.name, load: (arrivalRate * serviceTime) / servers }]);
  const { utilization, waitProbability } = openQueue(station, arrivalRate);
  const longWait = (serviceTime / (servers * (1 - utilization))) * ((arrivalVariability + variability) / 2);
  const waitingTime = waitProbability * longWait;
  const queueLength = arrivalRate * (waitingTime + serviceTime);
  const isMarkovian = variability === 1 && arrivalVariability === 1;
  const method = isMarkovian
    ? 'erlang'
    : arrivalVariability === 1 && servers === 1
      ? 'pollaczek-khinchin'
      : 'allen-cunneen';
  const solution: QueueSolution = {
    type: 'queue',
    method,
    exact: method !== 'allen-cunneen',
    responseTime: waitingTime + serviceTime,
    throughput: arrivalRate,
    utilization,
    queueLength,
    waitProbability,
    waitingTime,
    ...reported([]),
  };
  const bound =
    (arrivalVariability / arrivalRate + arrivalRate * variability * serviceTime ** 2) / (2 * (1 - utilization));
  if (servers === 1) solution.waitingTimeBound = bound;

  if (options.percentiles) {
    const own = describeStations([station], { throughput: arrivalRate, stations: [{ utilization, queueLength }] });
    solution.percentiles = isMarkovian
      ? openQueuePercentiles(waitProbability, longWait, serviceTime)
      : approximatePercentiles({
          load: { arrivalRate, stations: [] },
          demands: [station],
          own,
          overall: own,
          users: 0,
        });
    // A share of jobs does not wait at all, and the logarithm would give them a negative wait.
    solution.waitingPercentiles = percentilesOf(
      (share) => longWait * Math.max(0, Math.log(waitProbability / (1 - share))),
      isMarkovian,
    );
    if (servers === 1) solution.heavyTrafficPercentiles = percentilesOf((share) => -bound * Math.log1p(-share), false);
  }
  if (options.distributions && isMarkovian) solution.distribution = listed(openOccupancy(station, arrivalRate));
  else if (options.distributions) Object.assign(solution, reported([finding('no-queue-distribution', {})]));
  return solution;
}
