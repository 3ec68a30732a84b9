/** Why a file or a record cannot be read, where a flag would mend it. The reader puts the place in front. */
import { counted, listed, quote } from './phrases';

export const READING_PROBLEMS = {
  tooManySystems: (limit: number): string =>
    `the spans name more than ${limit.toLocaleString('en-US')} systems; give --system-attribute one with fewer values`,
  noInteractionsApart: (): string => 'has no interactions; if these files are parts of one trace, give --together',
  fragments: (files: number): string =>
    `each file is taken for a load of its own, and these have too few interactions for that; if the ${files} files are parts of one trace, give --together`,
  samplingOfSummaries: (): string => '--sampling cannot change windows already summarised; replay the events',

  timeWithoutUnit: (): string => 'names no unit, while another time does; give it with --time-unit',
  endInAnotherUnit: (arrive: unknown, end: unknown): string =>
    `${quote(end)} is too large to be seconds, and arrive (${quote(arrive)}) is no epoch time; give their unit with --time-unit`,
  timeTooLarge(value: unknown, unit: string | undefined): string {
    const cause = unit ? `a time in ${unit}` : 'seconds, and is no epoch time in ms, us or ns';
    return `${quote(value)} is too large to be ${cause}; give its unit with --time-unit`;
  },
  ambiguousDate: (value: unknown): string =>
    `${quote(value)} is neither seconds nor an ISO 8601 time; say whether day or month is first with --date-order dmy or mdy`,

  unknownColumn: (field: string, given: string, columns: readonly string[]): string =>
    `--columns names ${quote(given)} for ${field}, but the columns are ${columns.map(quote).join(', ')}`,
  unknownKey: (given: string, keys: readonly string[]): string =>
    `--columns names ${quote(given)}, but no line has that key; the first has ${keys.map(quote).join(', ')}`,
  unknownFilterColumn: (given: string, columns: readonly string[]): string =>
    `--where names ${quote(given)}, but ` +
    (columns.length > 0 ? `the columns are ${columns.map(quote).join(', ')}` : 'no line has such a field'),
  noRowChosen: (): string => 'no row meets the conditions of --where',
  noRowsToChoose: (): string => 'has no rows for --where to choose; that is for CSV, JSON Lines and access logs',
  repeatedColumn: (field: string, position: number): string =>
    `the header has two columns named ${field}; choose one with --columns ${field}=#${position}`,
  missingColumns: (missing: readonly string[], needed: string): string =>
    `the header lacks ${missing.join(', ')}; it needs ${needed}. Name other columns with --columns ${missing[0] ?? ''}=COLUMN`,
  terminalWithoutKinds: (): string => 'has a station named terminal but no kinds; give --kinds terminal=terminal',
  durationWithoutUnit: (duration: string): string =>
    `the unit of the duration ${quote(duration)} is unknown; name it in the header, as in duration_ms, or as in --columns duration=COLUMN:ms`,
  ambiguousDecimal: (cell: string, cause: string): string =>
    `${quote(cell)} ${cause}; give --decimal comma or --decimal point`,
  jmeterWithoutThreads: (): string =>
    "JMeter's results lack threadName, and allThreads too, so users cannot be counted; " +
    'save it with jmeter.save.saveservice.thread_name=true, or read an open load with --columns',

  tooManyTasks: (limit: number): string => `over ${counted(limit, 'task')} are alive; choose some with --tasks`,
  noTaskRanLive: (): string => 'no task that matches --tasks ran',
  noTaskRan: (pattern: string, commonest: readonly string[]): string =>
    `no task that matches --tasks ${quote(pattern)} ran. Most often run: ${listed(commonest)}`,

  noRootSpan: (malformed: number): string => {
    const skipped = malformed > 0 ? ` Any root is in the ${counted(malformed, 'malformed record')} left out.` : '';
    return `has no root span, so no interaction.${skipped} If the callers are not traced, use --orphan-roots`;
  },
  spansLostFromPartition: (partition: number): string =>
    `Partition ${partition} has lost spans that were read; use a new --group`,
};
