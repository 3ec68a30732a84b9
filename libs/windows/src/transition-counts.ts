import { compareKeys } from './ordering';
import type { WindowSummary } from './summary';

export class TransitionCounts {
  private readonly counts = new Map<string, Map<string, { count: number }>>();

  add(from: string, to: string, count = 1): void {
    let row = this.counts.get(from);
    if (!row) this.counts.set(from, (row = new Map<string, { count: number }>()));
    const cell = row.get(to);
    if (cell) cell.count += count;
    else row.set(to, { count });
  }

  rows(): WindowSummary['transitions'] {
    return [...this.counts]
      .flatMap(([from, row]) => [...row].map(([to, { count }]): [string, string, number] => [from, to, count]))
      .sort((left, right) => compareKeys(left[0], right[0]) || compareKeys(left[1], right[1]));
  }
}
