import type { Place } from './workers';

/** Partitions that one member must hold together, and how much work they are. */
export interface Task {
  places: Place[];
  weight: number;
}

/** Each member's partitions. The heaviest task goes first, and each goes to whoever has least so far. */
export function shareOut(tasks: readonly Task[], members: number): Place[][] {
  const shares = Array.from({ length: members }, (): Task => ({ places: [], weight: 0 }));
  for (const { places, weight } of tasks.toSorted((left, right) => right.weight - left.weight)) {
    const lightest = shares.reduce((least, share) => (share.weight < least.weight ? share : least));
    lightest.places.push(...places);
    lightest.weight += weight;
  }
  return shares.map(({ places }) => places);
}
