/**
 * Approximate response-time percentiles for any network, consistent with its mean values.
 *
 * Each visit is its service plus, with the chance of finding the servers busy, a gamma-distributed wait. Visits are
 * summed along the model's routes as if independent. They are not: a job that meets a long queue meets it again on
 * its next visit. That covariance is put back as one random factor on the whole response.
 */
import { TERMINAL, routingOf, type Cap } from '@kneepoint/model';
import type { CapSolution } from '../network/network-solution';
import { sum } from '../numerics/basics';
import { ONE } from '../numerics/complex';
import { percentilesOf, type Percentiles } from '../solution';
import { quantilesOf } from './invert';
import {
  gammaTransform,
  inSequence,
  markovRoute,
  mixture,
  proportionalRoute,
  serviceTransform,
  type Transform,
} from './transforms';
import { findWaits, lastingVariance, type Circumstances, type Wait } from './waits';

/** With more stations than this, following the transitions costs too much, and the visits alone are used. */
const MOST_ROUTED_STATIONS = 40;

export function approximatePercentiles(
  network: Omit<Circumstances, 'caps'>,
  capped: (Cap & CapSolution)[] = [],
): Percentiles {
  const { load, demands, own } = network;
  const visited = own.filter(({ visits }) => visits > 0);
  const routes =
    visited.length <= MOST_ROUTED_STATIONS && (load.transitions ?? capped.length > 0) ? routingOf(load) : undefined;
  const enters = (cap: Cap, from: string, to: string): boolean =>
    cap.stations.includes(to) && !cap.stations.includes(from);
  const entriesTo = (cap: Cap): number =>
    sum([{ name: TERMINAL, visits: 1 }, ...visited], ({ name, visits }) =>
      sum(routes?.get(name) ?? [], ([to, probability]) => (enters(cap, name, to) ? visits * probability : 0)),
    );
  const caps = capped.map((cap) => ({ ...cap, entries: routes ? entriesTo(cap) : 1 }));
  const waits = findWaits({ ...network, caps });

  // Time is measured in mean responses throughout, so the unit cannot matter.
  const response = sum(own, (station) => station.residenceTime) + sum(caps, (cap) => cap.waitingTime);
  const stops = own.flatMap(({ name, visits, visitTime }, index) => {
    if (!visitTime) return [];
    const { isShared, variability } = demands[index]!;
    const [wait, whole] = [waits[index]!, visitTime / response];
    const lasting = lastingVariance(wait, visitTime) * whole ** 2;
    const covariance = repeats(visits, whole) * lasting;
    // Sharing is like a great many short visits, so the queue found stretches the whole service.
    if (isShared)
      return [
        {
          name,
          visits,
          transform: serviceTransform(whole, variability),
          covariance: covariance + visits * (1 + variability) * lasting,
        },
      ];
    const service = serviceTransform(Math.max(1e-12 * whole, whole - wait.mean / response), variability);
    return [{ name, visits, transform: inSequence([service, waitTransform(wait, response)]), covariance }];
  });
  const admissions = caps.map((cap, index) => {
    const wait = waits[own.length + index]!;
    const whole = wait.mean / response;
    return {
      cap,
      transform: waitTransform(wait, response),
      covariance: repeats(cap.entries, whole) * lastingVariance(wait, wait.mean) * whole ** 2,
    };
  });

  const transform = routes
    ? markovRoute(stops, routes, (from, to) => admissions.find(({ cap }) => enters(cap, from, to))?.transform)
    : inSequence([proportionalRoute(stops), ...admissions.map((admission) => admission.transform)]);
  const covariance = sum([...stops, ...admissions], (part) => part.covariance);
  const quantile = quantilesOf(transform, (secondMoment) => Math.min(1, covariance / secondMoment));
  const percentiles = percentilesOf((share) => response * quantile(share), false);
  if (routes && load.transitions) return { ...percentiles, routing: 'transitions' };
  return stops.length === 1 && stops[0]!.visits === 1 ? percentiles : { ...percentiles, routing: 'geometric' };
}

/** Pairs of visits in an interaction, were their number geometric, discounted for time spent elsewhere in between. */
function repeats(visits: number, shareOfResponse: number): number {
  return 2 * visits * Math.max(0, visits - 1) * (visits * shareOfResponse);
}

function waitTransform({ mean, chance, variability }: Wait, unit: number): Transform {
  if (mean === 0) return () => ONE;
  return mixture([
    [1 - chance, () => ONE],
    [chance, gammaTransform(mean / chance / unit, variability)],
  ]);
}
