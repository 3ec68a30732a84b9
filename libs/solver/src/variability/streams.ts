/** The streams between a network's stations, whose variabilities merge as `arrival-variability.ts` says. */
import { TERMINAL, routingOf, type Workload } from '@kneepoint/model';
import type { StationDemand } from '../network/demands';
import { sum } from '../numerics/basics';
import { zeros } from '../numerics/zeros';

/** The nodes are the stations, and last the terminal. */
export interface Streams {
  /** By node: the chance that a job's next stop is elsewhere. */
  leaving: number[];
  /** The work of one sweep. */
  links: number;
  /**
   * Gives each node in turn the weighted sum of its sources' `departing`. That may change the node's own, and later
   * nodes then get the new one.
   */
  sweep(departing: (from: number) => number, arrive: (to: number, total: number) => void): void;
}

export function streamsOf(stations: readonly StationDemand[], load: Workload): Streams {
  return load.transitions ? alongTransitions(stations, load) : inProportionToVisits(stations);
}

function alongTransitions(stations: readonly StationDemand[], load: Workload): Streams {
  const names = [...stations.map(({ name }) => name), TERMINAL];
  const indexes = new Map(names.map((name, index) => [name, index]));
  const routes = routingOf(load);
  const leaving = names.map((name) =>
    sum(routes.get(name) ?? [], ([to, probability]) => (to === name && name !== TERMINAL ? 0 : probability)),
  );
  const visitsOf = (index: number): number => (stations[index]?.visits ?? 1) * leaving[index]!;
  const inflows = names.map((): { from: number; weight: number }[] => []);
  names.forEach((name, from) => {
    for (const [target, share] of routes.get(name) ?? []) {
      const to = indexes.get(target)!;
      const probability = share / leaving[from]!;
      if (to === from && name !== TERMINAL) continue;
      inflows[to]!.push({ from, weight: probability * ((visitsOf(from) * probability) / visitsOf(to)) ** 2 });
    }
  });
  return {
    leaving,
    links: sum(inflows, (inflow) => inflow.length),
    sweep(departing, arrive) {
      for (let to = 0; to < inflows.length; to++) {
        let total = 0;
        for (const { from, weight } of inflows[to]!) total += weight * departing(from);
        arrive(to, total);
      }
    },
  };
}

/**
 * By the convention of `routingOf`, every station feeds every other. But each link's weight is then one factor of its
 * source's times one of its target's, so running sums follow them all in linear time.
 */
function inProportionToVisits(stations: readonly StationDemand[]): Streams {
  const terminal = stations.length;
  const total = sum(stations, ({ visits }) => visits);
  const sharesOf = (onward: number): number[] =>
    stations.map(({ visits }) => (onward * visits) / total).concat(1 - onward);
  const afterStation = sharesOf(Math.max(0, 1 - 1 / total));
  const afterTerminal = sharesOf(Math.min(1, total));

  const leaving: number[] = [];
  overOthers(
    terminal + 1,
    (index) => afterStation[index]!,
    (index, others) => leaving.push(index === terminal ? 1 : others),
  );
  const intake = (share: number, to: number): number =>
    share > 0 ? (share * share * share) / ((stations[to]?.visits ?? 1) * leaving[to]!) ** 2 : 0;
  const fromStations = afterStation.map(intake);
  const fromTerminal = afterTerminal.map(intake);
  const outputs = stations.map(({ visits }, from) => (visits * visits) / leaving[from]!).concat(0);
  return {
    leaving,
    links: 3 * leaving.length,
    sweep(departing, arrive) {
      overOthers(
        terminal + 1,
        (from) => outputs[from]! * departing(from),
        (to, others) => arrive(to, fromStations[to]! * others + fromTerminal[to]! * departing(terminal)),
      );
    },
  };
}

/** Visits each index with the sum of the other terms. Taking its own from the whole would cancel where it is large. */
function overOthers(
  count: number,
  termOf: (index: number) => number,
  visit: (index: number, others: number) => void,
): void {
  const after = zeros(count);
  for (let index = count - 1; index > 0; index--) after[index - 1] = after[index]! + termOf(index);
  let before = 0;
  for (let index = 0; index < count; index++) {
    visit(index, before + after[index]!);
    before += termOf(index);
  }
}
