/** The time of all an interaction's visits, taken as independent. */
import { sum } from '../../numerics/basics';
import { reusingZeros, zeros } from '../../numerics/zeros';
import { addScaled } from './lattice';
import { geometricSumOf, inSequence, steadySumOf, type RandomTime } from './random-time';

export interface TimedStop {
  visits: number;
  visitVariance: number;
  time: RandomTime;
}

/** Each stop is drawn in proportion to the visits, and their number is geometric: a job that loops. */
export function geometricRoute(stops: readonly TimedStop[]): RandomTime {
  const total = sum(stops, ({ visits }) => visits);
  const mean = sum(stops, ({ visits, time }) => visits * time.mean) / total;
  const secondMoment = sum(stops, ({ visits, time }) => visits * (time.variance + time.mean ** 2)) / total;
  const oneStop: RandomTime = {
    mean,
    variance: secondMoment - mean ** 2,
    on(grid) {
      const mixed = zeros(grid.cells);
      for (const { visits, time } of stops) reusingZeros(() => addScaled(mixed, time.on(grid), visits / total));
      return mixed;
    },
  };
  return geometricSumOf(oneStop, Math.min(1, total), Math.max(1, total));
}

/** Each station in turn, as often as was measured: a request that runs through a list of calls. */
export function fixedRoute(stops: readonly TimedStop[]): RandomTime {
  return inSequence(stops.flatMap(repeated));
}

/** The number of visits is a steady part and a geometric one, or else is geometric and sometimes nil. */
function repeated({ visits, visitVariance, time }: TimedStop): RandomTime[] {
  if (visitVariance >= visits * (visits - 1)) {
    const run = Math.max(1, (visitVariance / visits + visits + 1) / 2);
    return [geometricSumOf(time, visits / run, run)];
  }
  const run = (1 + Math.sqrt(1 + 4 * visitVariance)) / 2;
  return [steadySumOf(time, visits - run), geometricSumOf(time, 1, run)];
}
