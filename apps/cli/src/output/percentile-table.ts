import type { ObservedPercentiles } from '@kneepoint/windows';
import { formatSeconds } from '@kneepoint/wording';
import { Table } from './table';

interface Row {
  label: string;
  percentiles: ObservedPercentiles | null | undefined;
}

/** Rows without percentiles are left out, and so is a table without rows. */
export function describePercentiles(rows: readonly Row[]): string[] {
  const known = rows.filter(({ percentiles }) => percentiles);
  if (known.length === 0) return [];
  const table = new Table<Row>([
    { heading: 'response', cell: ({ label }) => label, isText: true },
    ...(['p50', 'p90', 'p95', 'p99'] as const).map((name) => ({
      heading: name,
      cell: ({ percentiles }: Row) => formatSeconds(percentiles?.[name] ?? null),
    })),
  ]);
  return ['', 'Percentiles:', ...table.render(known)];
}
