import type { Transitions } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import type { RequestEvidence } from '../observation';

/** Moore's direct method: each move's share of all the moves out of its station. */
export function estimateTransitions({ transitions }: RequestEvidence): Transitions {
  const rows = new Map<string, typeof transitions>();
  for (const move of transitions) {
    const [from] = move;
    const row = rows.get(from);
    if (row) row.push(move);
    else rows.set(from, [move]);
  }
  return Object.fromEntries(
    [...rows].map(([from, row]) => {
      const total = sum(row, ([, , count]) => count);
      // Begun with no prototype, it is a hash table, and the engine does not make a new shape for every row.
      const shares = Object.create(null) as Record<string, number>;
      for (const [, to, count] of row) shares[to] = count / total;
      return [from, Object.setPrototypeOf(shares, Object.prototype) as Record<string, number>];
    }),
  );
}
