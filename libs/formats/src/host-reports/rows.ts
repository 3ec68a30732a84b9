import { parseTime, type CounterSample } from '@kneepoint/trace';
import type { Reader, ReaderOutput } from '../format';
import { LineReader } from '../text/line-reader';
import type { HostCounters, Interval, Row } from './host-counters';

const NUMBER = /^-?\d+(?:[.,]\d+)?%?$/;

/** A cell that is there but is no number is NaN. Reports follow the locale, so a comma may be the decimal mark. */
export function rowOf(columns: readonly string[], cells: readonly string[]): Row {
  return (column) => {
    const index = columns.findIndex((name) => name === column || name === `%${column}`);
    if (index < 0) return undefined;
    const cell = cells[index] ?? '';
    return NUMBER.test(cell) ? parseFloat(cell.replace(',', '.')) : NaN;
  };
}

/** One row of any of sysstat's tables, of which only the processors' and the disks' are of use. Returns its problem. */
export function addSysstatRow(
  counters: HostCounters,
  interval: Interval,
  columns: readonly string[],
  cells: readonly string[],
): string | undefined {
  const isProcessor = columns.includes('%idle');
  const isDisk = columns.includes('DEV') && columns.includes('%util');
  if (!isProcessor && !isDisk) return undefined;
  if (cells.length < columns.length) return `has ${cells.length} of its ${columns.length} columns`;
  const row = rowOf(columns, cells);
  if (isDisk) return counters.addDisk(interval, cells[columns.indexOf('DEV')] ?? '', row('util'));
  const isOne = /^\d+$/.test(cells[columns.indexOf('CPU')] ?? '');
  return counters.addProcessor(interval, !isOne, row);
}

/** From such as "(8 CPU)". */
export function coresIn(text: string): number | undefined {
  return Number(/\((\d+) CPU\)/.exec(text)?.[1]) || undefined;
}

/** What a clock showed, read as UTC; NaN if it is no date and time. */
export function wallTimeOf(text: string): number {
  const time = parseTime(text);
  return typeof time === 'number' ? time : NaN;
}

/** `readLine` is handed each line that is not blank, and returns its problem. */
export function createReportReader(
  output: ReaderOutput<CounterSample>,
  counters: HostCounters,
  readLine: (line: string) => string | undefined,
): Reader<CounterSample> {
  const read = (lines: string[], firstLine: number): void => {
    lines.forEach((line, index) => {
      const problem = line.trim() === '' ? undefined : readLine(line.trim());
      if (problem !== undefined) output.parsed({ problem }, firstLine + index);
    });
  };
  return new LineReader({ read, finish: () => counters.flush() }, output);
}
