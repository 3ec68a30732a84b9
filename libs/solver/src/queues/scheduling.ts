/**
 * Mean response by job length at one server with Poisson arrivals (Kleinrock, Fig 13). Round robin and
 * foreground-background, which serves whoever has had least, are taken with a vanishing quantum. The latter's wait is
 * that of a queue in which every job is cut off at the length in question.
 */
import { fitStages, type SpecialModel } from '@kneepoint/model';
import { reported } from '@kneepoint/wording';
import { sum } from '../numerics/basics';
import { checkStable } from '../numerics/limits';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import type { BaseSolution } from '../solution';

export interface SchedulingSolution extends BaseSolution<'scheduling'> {
  utilization: number;
  responseTimes: {
    jobLength: number;
    firstComeFirstServed: number;
    roundRobin: number;
    foregroundBackground: number;
  }[];
}

export function solveScheduling({
  arrivalRate,
  serviceTime,
  variability = 1,
  jobLengths,
}: SpecialModel<'scheduling'>): SchedulingSolution {
  const utilization = arrivalRate * serviceTime;
  checkStable(['arrivalRate'], [{ name: 'queue', load: utilization }]);
  const wait = ({ mean, square }: Moments): number => (arrivalRate * square) / (2 * (1 - arrivalRate * mean));
  const responseTimes = jobLengths.map((jobLength) => {
    const cut = cutOffMoments(serviceTime, variability, jobLength);
    return {
      jobLength,
      firstComeFirstServed: jobLength + wait({ mean: serviceTime, square: serviceTime ** 2 * (1 + variability) }),
      roundRobin: jobLength / (1 - utilization),
      foregroundBackground: (jobLength + wait(cut)) / (1 - arrivalRate * cut.mean),
    };
  });
  return { type: 'scheduling', method: 'm/g/1', exact: true, utilization, responseTimes, ...reported([]) };
}

interface Moments {
  mean: number;
  square: number;
}

/**
 * Of the lesser of a service time and `limit`. With P the Poisson count of stages that would end within the limit,
 * k stages have a mean of E[min(P, k)] stage times, and a mean square of E[m (m - 1)] with m = min(P, k + 1).
 */
function cutOffMoments(serviceTime: number, variability: number, limit: number): Moments {
  const branches = fitStages(serviceTime, variability * serviceTime ** 2);
  if (branches.length === 0) return { mean: Math.min(serviceTime, limit), square: Math.min(serviceTime, limit) ** 2 };
  const parts = branches.map(({ probability, stages, stageTime }) => {
    // Beyond this many, nothing is cut off.
    const expected = Math.min(limit / stageTime, stages + 12 * Math.sqrt(stages) + 60);
    const poisson = Array.from(
      probabilitiesFromRatios(Math.ceil(expected + 12 * Math.sqrt(expected) + 40), (count) => expected / count),
    );
    const pairs = (count: number): number => count * (count - 1);
    return {
      mean: probability * stageTime * sum(poisson, (chance, count) => chance * Math.min(count, stages)),
      square:
        probability * stageTime ** 2 * sum(poisson, (chance, count) => chance * pairs(Math.min(count, stages + 1))),
    };
  });
  return { mean: sum(parts, (part) => part.mean), square: sum(parts, (part) => part.square) };
}
