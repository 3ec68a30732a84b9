import type { Row } from './row';

const COLUMNS = {
  start: 'start',
  end: 'end',
  interactions: 'interactions',
  users: 'users',
  arrivalRate: 'arrival_rate',
  thinkTime: 'think_time',
  observed: 'response_observed',
  predicted: 'response_predicted',
  throughput: 'throughput_observed',
  limit: 'saturation',
  secondsUntil: 'seconds_until',
} as const;

/** A spreadsheet runs text that begins like a formula, unless an apostrophe comes first. */
function cell(value: string | number | null | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  return `"${(/^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** A line for each station in each window. The byte-order mark tells spreadsheets that it is UTF-8. */
export function seriesAsCsv(system: string, rows: readonly Row[]): string {
  const keys = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const lines = rows.flatMap((row) =>
    (row.stations.length > 0 ? row.stations : [[null, null, null]]).map((station) =>
      [system, ...keys.map((key) => row[key]), ...station].map(cell).join(),
    ),
  );
  return `\uFEFF${[['system', ...Object.values(COLUMNS), 'station', 'utilization', 'queue_length'].join(), ...lines].join('\r\n')}\r\n`;
}
