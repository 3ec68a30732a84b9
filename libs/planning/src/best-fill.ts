/**
 * Moore's optimal task set: the users whose loads add up closest to every station's capacity without passing it.
 * Measured loads always fit, since waiting has already cut them to size, so the unhindered ones are used.
 */
import { sum } from '@kneepoint/solver';
import type { UserLoad } from './load-vectors';

/** Every set of this many is tried; with more, a greedy choice is improved by swaps. */
const MOST_FOR_EXACT = 16;
const MOST_TRIALS = 500_000;

export interface Fill {
  jobs: string[];
  /** Their loads together, by station. */
  load: Record<string, number>;
  exact: boolean;
}

export function bestFill(users: readonly UserLoad[]): Fill {
  const names = Object.keys(users[0]?.unhindered ?? {});
  const vectors = users.map(({ unhindered }) => Object.values(unhindered));
  const totalOf = (chosen: readonly number[]): number[] =>
    names.map((_, station) => sum(chosen, (user) => vectors[user]?.[station] ?? 0));
  const everyone = [...users.keys()];
  const allFit = shortfall(totalOf(everyone)) < Infinity;
  const exact = allFit || users.length <= MOST_FOR_EXACT;
  const chosen = allFit ? everyone : (exact ? searchAll : searchNearby)(vectors, totalOf([]));
  const total = totalOf(chosen);
  return {
    jobs: users.flatMap(({ job }, index) => (chosen.includes(index) ? job : [])),
    load: Object.fromEntries(names.map((name, station) => [name, total[station] ?? 0])),
    exact,
  };
}

function shortfall(total: readonly number[]): number {
  return sum(total, (load) => (load > 1 + 1e-9 ? Infinity : (1 - load) ** 2));
}

function shifted(total: readonly number[], added: readonly number[] = [], removed: readonly number[] = []): number[] {
  return total.map((load, station) => load + (added[station] ?? 0) - (removed[station] ?? 0));
}

function searchAll(vectors: readonly number[][], empty: number[]): number[] {
  let best = { chosen: [] as number[], gap: shortfall(empty) };
  const extend = (chosen: number[], total: number[]): void => {
    const gap = shortfall(total);
    if (gap === Infinity) return;
    if (gap < best.gap) best = { chosen, gap };
    for (let next = (chosen.at(-1) ?? -1) + 1; next < vectors.length; next++)
      extend([...chosen, next], shifted(total, vectors[next]));
  };
  extend([], empty);
  return best.chosen;
}

function searchNearby(vectors: readonly number[][], empty: number[]): number[] {
  const chosen = new Set<number>();
  let total = empty;
  let trials = 0;
  for (let hasImproved = true; hasImproved;) {
    hasImproved = false;
    for (const [entering, vector] of vectors.entries()) {
      if (chosen.has(entering)) continue;
      // -1 is nobody, so adding is tried first, and still is when the budget for swaps is spent.
      const leaving = [-1, ...(trials < MOST_TRIALS ? chosen : [])].find(
        (each) => ++trials && shortfall(shifted(total, vector, vectors[each])) < shortfall(total) - 1e-12,
      );
      if (leaving === undefined) continue;
      total = shifted(total, vector, vectors[leaving]);
      chosen.add(entering).delete(leaving);
      hasImproved = true;
    }
  }
  return [...chosen];
}
