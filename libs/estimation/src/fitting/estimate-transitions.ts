import type { Transitions } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import type { RequestEvidence } from '../observation';

/** Moore's direct method: each move's share of all the moves out of its station. */
export function estimateTransitions({ transitions }: RequestEvidence): Transitions {
  const rows = new Map<string, [to: string, count: number][]>();
  for (const [from, to, count] of transitions) {
    const row = rows.get(from);
    if (row) row.push([to, count]);
    else rows.set(from, [[to, count]]);
  }
  return Object.fromEntries(
    [...rows].map(([from, row]) => {
      const total = sum(row, ([, count]) => count);
      return [from, Object.fromEntries(row.map(([to, count]) => [to, count / total]))];
    }),
  );
}
