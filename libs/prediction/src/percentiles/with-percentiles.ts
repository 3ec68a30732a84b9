/** Percentiles of a fitted model: its own means, spread by the measured shape of each service and number of visits. */
import type { Fit } from '@kneepoint/estimation';
import { PLAINLY_STEADIER } from '@kneepoint/priors';
import {
  mixDistributions,
  percentilesOfDistribution,
  responseDistribution,
  sum,
  type Interaction,
  type Solution,
  type Stop,
} from '@kneepoint/solver';
import { stopsAt, type StationLoad } from './stops';
import { visitorsOf } from './visitors';

/** Adds the percentiles of each class that has interactions, and of them all. `loads` are in the order of the stations. */
export function withPercentiles<Solved extends Solution>(fit: Fit, solution: Solved, loads: StationLoad[]): Solved {
  const visitors = visitorsOf(fit, solution);
  const stopsByStation = loads.map((load, index) => stopsAt(fit, index, visitors, load));
  const parts = visitors.flatMap(({ classIndex, isOpen, isCounted, throughput }, index) => {
    if (!isCounted) return [];
    const stops = stopsByStation.map((each) => each[index]).filter((stop) => stop !== undefined);
    const users = isOpen ? null : solution.users;
    const distribution = responseDistribution({ stops, route: routeThrough(stops), users });
    return [{ classIndex, weight: throughput, distribution }];
  });
  const classes = solution.classes?.map((each, index) => {
    const own = parts.filter(({ classIndex }) => classIndex === index);
    return own.length > 0 ? { ...each, percentiles: percentilesOfDistribution(mixDistributions(own)) } : each;
  });
  return { ...solution, percentiles: percentilesOfDistribution(mixDistributions(parts)), ...(classes && { classes }) };
}

/**
 * Percentiles depend on how the number of visits varies, which means do not. A geometric number of stops suits a job
 * that loops, but gives far too long a tail to a request that runs through a fixed list of calls.
 */
function routeThrough(stops: readonly Stop[]): Interaction['route'] {
  const total = sum(stops, ({ visits }) => visits);
  if (total <= 1) return 'fixed';
  const geometric = sum(
    stops,
    ({ visits, serviceTime }) => serviceTime ** 2 * (visits + visits ** 2 * (1 - 2 / total)),
  );
  const measured = sum(stops, ({ visitVariance, serviceTime }) => serviceTime ** 2 * visitVariance);
  return measured < PLAINLY_STEADIER * geometric ? 'fixed' : 'geometric';
}
