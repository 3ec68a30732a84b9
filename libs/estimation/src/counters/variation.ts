/** Prepares rows for a regression, and says what varied enough among them to be regressed on. */
import { BEYOND_CHANCE, LEAST_LOAD_SPREAD, RARE_CLASS, REAL_VARIATION, ROW_SECONDS } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { chiSquaredDeviations } from '../arithmetic';
import type { UseRow } from './slices';

const MOST_ROWS = 128;
const MOST_CLASSES = 12;

/**
 * Joins neighbours, within each list. Exporters are scraped at different instants, so work and its request may fall
 * either side of a row's edge, and longer rows have fewer edges.
 */
export function joinRows(lists: readonly (readonly UseRow[])[], fewest: number): UseRow[] {
  const all = lists.flat();
  const wanted = Math.round((ROW_SECONDS * all.length) / sum(all, ({ seconds }) => seconds));
  const size = Math.max(1, Math.ceil(all.length / MOST_ROWS), Math.min(wanted, Math.floor(all.length / fewest)) || 1);
  return lists.flatMap((rows) =>
    Array.from({ length: Math.ceil(rows.length / size) }, (_, index) => {
      const group = rows.slice(index * size, (index + 1) * size);
      return {
        seconds: sum(group, ({ seconds }) => seconds),
        work: sum(group, ({ work }) => work),
        requests: sum(group, ({ requests }) => requests),
        byClass: group.flatMap(({ byClass }) => byClass),
      };
    }),
  );
}

/** The commonest first. */
export function commonClasses(rows: readonly UseRow[]): string[] {
  const totals = new Map<string, number>();
  for (const { byClass } of rows)
    for (const [name, count] of byClass) totals.set(name, (totals.get(name) ?? 0) + count);
  const least = RARE_CLASS * sum(rows, ({ requests }) => requests);
  return [...totals]
    .filter(([, count]) => count >= least)
    .sort(([, left], [, right]) => right - left)
    .slice(0, MOST_CLASSES)
    .map(([name]) => name);
}

export function requestsOf({ byClass }: UseRow, wanted: string): number {
  return sum(byClass, ([name, count]) => (name === wanted ? count : 0));
}

export function loadVaries(rows: readonly UseRow[]): boolean {
  const requests = sum(rows, (row) => row.requests);
  const rate = requests / sum(rows, ({ seconds }) => seconds);
  const statistic = sum(rows, (row) => (row.requests - rate * row.seconds) ** 2 / (rate * row.seconds));
  return isBeyondChance(statistic, rows.length - 1) && Math.sqrt(statistic / requests) >= LEAST_LOAD_SPREAD;
}

/** Pearson's test of one mix in every row. */
export function mixVaries(rows: readonly UseRow[], classes: readonly string[]): boolean {
  const requests = sum(rows, (row) => row.requests);
  const statistic = sum(classes, (name) => {
    const share = sum(rows, (row) => requestsOf(row, name)) / requests;
    return sum(rows, (row) => (requestsOf(row, name) - share * row.requests) ** 2 / (share * row.requests) || 0);
  });
  return isBeyondChance(statistic, (rows.length - 1) * (classes.length - 1));
}

function isBeyondChance(statistic: number, freedom: number): boolean {
  return statistic > REAL_VARIATION * freedom && chiSquaredDeviations(statistic, freedom) > BEYOND_CHANCE.once;
}
