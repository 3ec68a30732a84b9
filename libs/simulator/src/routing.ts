import { TERMINAL, type Model } from '@kneepoint/model';
import type { Weighted } from './random';

/** Where a job goes next, from each station and from the terminal. */
export function routesOf({ stations, transitions }: Model): Map<string, Weighted<string>> {
  if (transitions) return new Map(Object.entries(transitions).map(([from, row]) => [from, Object.entries(row)]));

  // Visits leave the order open. Each stop is drawn in proportion to them, and the number of stops is geometric.
  const total = stations.reduce((sum, { visits = 0 }) => sum + visits, 0);
  const route = (onward: number): Weighted<string> =>
    [
      [TERMINAL, 1 - onward] as const,
      ...stations.map(({ name, visits = 0 }) => [name, (onward * visits) / total] as const),
    ].filter(([, weight]) => weight > 0);
  const afterStation = route(Math.max(0, 1 - 1 / total));
  return new Map([[TERMINAL, route(Math.min(1, total))], ...stations.map(({ name }) => [name, afterStation] as const)]);
}
