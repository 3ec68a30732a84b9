/**
 * One server polls identical terminals in turn, and empties each before it moves on (Kleinrock, Fig 12). This is
 * the standard exact result for symmetric exhaustive service with Poisson arrivals.
 */
import type { SpecialModel } from '@kneepoint/model';
import { reported } from '@kneepoint/wording';
import { checkStable } from '../numerics/limits';
import type { BaseSolution } from '../solution';

export interface PollingSolution extends BaseSolution<'polling'> {
  responseTime: number;
  throughput: number;
  utilization: number;
  waitingTime: number;
  /** One round of all the terminals. */
  cycleTime: number;
  /** At each terminal, including any in service. */
  queueLength: number;
}

export function solvePolling(model: SpecialModel<'polling'>): PollingSolution {
  const { terminals, arrivalRate, serviceTime, variability = 1, switchTime, switchVariability = 0 } = model;
  const throughput = terminals * arrivalRate;
  const utilization = throughput * serviceTime;
  checkStable(['arrivalRate'], [{ name: 'poller', load: utilization }]);
  const waitingTime =
    (switchVariability * switchTime) / 2 +
    (utilization * serviceTime * (1 + variability) + switchTime * (terminals - utilization)) / (2 * (1 - utilization));
  const responseTime = waitingTime + serviceTime;
  return {
    type: 'polling',
    method: 'exhaustive-polling',
    exact: true,
    responseTime,
    throughput,
    utilization,
    waitingTime,
    cycleTime: (terminals * switchTime) / (1 - utilization),
    queueLength: arrivalRate * responseTime,
    ...reported([]),
  };
}
