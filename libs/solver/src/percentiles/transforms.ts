/** Laplace transforms of times, and of their sum along a random route through a network. */
import { TERMINAL, fitStages } from '@kneepoint/model';
import { ONE, add, divide, exponential, logOnePlus, multiply, scale, type Complex } from '../numerics/complex';

export type Transform = (at: Complex) => Complex;

export function gammaTransform(mean: number, variability: number): Transform {
  if (variability < 1e-9) return (at) => exponential(scale(at, -mean));
  if (variability === 1) return (at) => divide(ONE, add(ONE, scale(at, mean)));
  return (at) => exponential(scale(logOnePlus(scale(at, mean * variability)), -1 / variability));
}

/** Of the distribution that a model's `variability` stands for. */
export function serviceTransform(mean: number, variability: number): Transform {
  const branches = fitStages(mean, variability * mean ** 2);
  if (branches.length === 0) return gammaTransform(mean, 0);
  return mixture(
    branches.map(({ probability, stages, stageTime }) => [probability, gammaTransform(stages * stageTime, 1 / stages)]),
  );
}

export function mixture(parts: [chance: number, transform: Transform][]): Transform {
  return (at) =>
    parts.reduce<Complex>((total, [chance, transform]) => add(total, scale(transform(at), chance)), [0, 0]);
}

export function inSequence(parts: Transform[]): Transform {
  return (at) => parts.reduce((total, transform) => multiply(total, transform(at)), ONE);
}

/** Each stop is drawn in proportion to the visits, and the number of stops is geometric. */
export function proportionalRoute(stops: { visits: number; transform: Transform }[]): Transform {
  const total = stops.reduce((visits, stop) => visits + stop.visits, 0);
  const oneStop = mixture(stops.map(({ visits, transform }) => [visits / total, transform]));
  if (total <= 1)
    return mixture([
      [1 - total, () => ONE],
      [total, oneStop],
    ]);
  return (at) => {
    const stop = oneStop(at);
    return divide(stop, add([total, 0], scale(stop, 1 - total)));
  };
}

/**
 * Eliminates the stations one at a time, leaving the path from the terminal back to itself. `between` gives any time
 * spent on the way from one station to another. Cost: stations cubed.
 */
export function markovRoute(
  stops: { name: string; transform: Transform }[],
  routes: ReadonlyMap<string, [to: string, probability: number][]>,
  between: (from: string, to: string) => Transform | undefined,
): Transform {
  const names = [TERMINAL, ...stops.map(({ name }) => name)];
  const links = names.map((from) => {
    const row = new Map(routes.get(from));
    return names.map((to) => row.has(to) && { probability: row.get(to)!, onTheWay: between(from, to) });
  });
  return (at) => {
    const paths = links.map((row, from) => {
      const stay = stops[from - 1]?.transform(at) ?? ONE;
      return row.map((link) =>
        link ? scale(multiply(stay, link.onTheWay?.(at) ?? ONE), link.probability) : undefined,
      );
    });
    for (let last = names.length - 1; last > 0; last--) {
      const onward = paths[last]!;
      const leaving = add(ONE, scale(onward[last] ?? [0, 0], -1));
      for (const row of paths.slice(0, last)) {
        if (!row[last]) continue;
        const through = divide(row[last]!, leaving);
        for (let to = 0; to < last; to++)
          if (onward[to]) row[to] = add(row[to] ?? [0, 0], multiply(through, onward[to]!));
      }
    }
    return paths[0]![0]!;
  };
}
