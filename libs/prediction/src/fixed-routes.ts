/**
 * Percentiles depend on how the number of visits varies, which means do not. The solver's convention, a geometric
 * number of stops, suits a job that loops, but gives far too long a tail to a request that runs through a fixed list
 * of calls. Such a model gets a route through its stations in turn, repeating each as much as was measured.
 */
import type { Fit } from '@kneepoint/estimation';
import { TERMINAL, type Model, type Transitions } from '@kneepoint/model';
import { PLAINLY_STEADIER } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';

export function withFixedRoutes(model: Model, { stations: fitted }: Fit): Model {
  if (!fitted || model.classes) return model;
  const stops = model.stations
    .map(({ name, visits = 0, serviceTime, serviceTimes }, index) => ({
      name,
      visits,
      variance: (fitted[index]?.visitDispersion ?? Infinity) * visits,
      weight: (serviceTime ?? serviceTimes?.[0] ?? 0) ** 2,
    }))
    .filter(({ visits }) => visits > 0);
  const total = Math.max(
    1,
    sum(stops, ({ visits }) => visits),
  );
  const geometric = sum(stops, ({ visits, weight }) => weight * (visits + visits ** 2 * (1 - 2 / total)));
  const measured = sum(stops, ({ variance, weight }) => variance * weight);
  const isSteadier = measured < PLAINLY_STEADIER * geometric;
  if (stops.length < model.stations.length || !isSteadier) return model;

  const chances = stops.map(({ name, visits, variance }) => {
    const ratio = variance / visits + visits;
    const repeat = Math.max(0, 1 - 1 / visits, (ratio - 1) / (ratio + 1));
    return { name, repeat, entry: Math.min(1, visits * (1 - repeat)) };
  });
  const rowFrom = (position: number): Record<string, number> => {
    const own = chances[position];
    const row: [string, number][] = own ? [[own.name, own.repeat]] : [];
    let remaining = 1 - (own?.repeat ?? 0);
    for (const { name, entry } of chances.slice(position + 1)) {
      row.push([name, remaining * entry]);
      remaining *= 1 - entry;
    }
    return Object.fromEntries([...row, [TERMINAL, remaining] as const].filter(([, chance]) => chance > 0));
  };
  const transitions: Transitions = Object.fromEntries(
    [TERMINAL, ...chances.map(({ name }) => name)].map((name, index) => [name, rowFrom(index - 1)]),
  );
  return { ...model, transitions };
}
