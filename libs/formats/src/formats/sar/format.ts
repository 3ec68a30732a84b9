/**
 * The text of `sar`. A heading gives the host, the date and the number of processors. Rows have only a time of day, and
 * each table goes through the day afresh. A table's own heading is stamped with the start of its first interval.
 */
import { InputError, type CounterSample } from '@kneepoint/trace';
import { finding, quote } from '@kneepoint/wording';
import type { Format, ReaderOutput } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { addSysstatRow, coresIn, createReportReader, wallTimeOf } from '../../host-reports/rows';
import type { ImportOptions } from '../../import-options';

const A_DAY = 86_400;
/** A clock that goes back by more than the end of summer time has passed midnight. */
const LARGEST_STEP_BACK = 3600;

const HEADING = /^\s*Linux\s+\S+\s+\(([^)]*)\)\s+(\d{1,4})([-/.])(\d\d?)[-/.](\d{1,4})\b/;
const ROW = /^(\d\d?)[:.](\d\d)[:.](\d\d)(?:\s*([AP])\.?M\.?)?\s+(.*)$/i;
const PROCESSOR_TABLE = /^\s*\d\d[:.]\d\d[:.]\d\d\s.*\sCPU\s+%(?:user|usr)\s/;

export const sarText: Format<'sample'> = {
  yields: 'sample',
  recognisesLine: (line) => HEADING.test(line) || PROCESSOR_TABLE.test(line),
  createReader(output, options) {
    const counters = new HostCounters(output, options);
    const report = new SarReport(counters, output, options);
    return createReportReader(output, counters, (line) => report.read(line));
  },
};

class SarReport {
  private host = '';
  private firstMidnight: number | undefined;
  private columns: string[] = [];
  /** The interval of the latest row. Nothing is known before a table's first stamp. */
  private from: number | undefined;
  private to: number | undefined;
  /** Averages have been printed, so the next table begins again: at the latest restart, or else with the day. */
  private mayStartAgain = false;
  private restart: number | undefined;

  constructor(
    private readonly counters: HostCounters,
    private readonly output: ReaderOutput<CounterSample>,
    private readonly options: ImportOptions,
  ) {}

  read(line: string): string | undefined {
    const heading = HEADING.exec(line);
    if (heading) {
      this.readHeading(heading, line);
      return undefined;
    }
    const [, hour, minute, second, half, rest] = ROW.exec(line) ?? [];
    if (rest === undefined) {
      // The averages, under a word that follows the locale.
      if (/^\D[^:]*:/.test(line)) this.mayStartAgain = true;
      return /^\d/.test(line) ? `${quote(line)} does not begin with a time of day` : undefined;
    }
    const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
    if (hours > 23 || Number(minute) > 59 || Number(second) > 60) return `${quote(line)} has no such time of day`;
    return this.readStamped(3600 * hours + 60 * Number(minute) + Number(second), rest);
  }

  private readStamped(timeOfDay: number, text: string): string | undefined {
    if (text.startsWith('COM ')) return undefined;
    const cells = text.split(/\s+/);
    if (text.includes('RESTART')) {
      this.counters.flush();
      this.counters.cores = coresIn(text) ?? this.counters.cores;
      this.from = undefined;
      this.restart = this.timeOf(timeOfDay);
      this.to = this.restart;
      return undefined;
    }
    if (!cells.some((cell) => /^-?\d+(?:[.,]\d+)?%?$/.test(cell))) {
      this.startTable(timeOfDay, cells);
      return undefined;
    }
    const time = this.timeOf(timeOfDay);
    if (this.to !== undefined && time < this.to) return 'the clock has gone back, so this time was seen already';
    if (time !== this.to) this.from = this.to;
    this.to = time;
    if (this.from === undefined) return undefined;
    return addSysstatRow(this.counters, { host: this.host, from: this.from, to: time }, this.columns, cells);
  }

  private startTable(timeOfDay: number, columns: string[]): void {
    if (this.mayStartAgain) {
      this.from = undefined;
      this.to = this.restart;
    }
    const time = this.timeOf(timeOfDay);
    // A heading that is repeated in the middle of an interval's rows must not end that interval.
    const isRepeat = this.to !== undefined && time === this.from && columns.join() === this.columns.join();
    this.mayStartAgain = false;
    this.columns = columns;
    if (isRepeat) return;
    this.from = undefined;
    this.to = time;
  }

  private timeOf(timeOfDay: number): number {
    if (this.firstMidnight === undefined) {
      throw new InputError(`${this.output.file}: lacks sar's first line, "Linux ... (HOST) DATE", which gives the day`);
    }
    if (this.to === undefined) return this.firstMidnight + timeOfDay;
    // When sar runs live, each table's heading goes back by one interval, which may be across midnight.
    const earliest = Math.min(this.to - LARGEST_STEP_BACK, this.from ?? Infinity);
    return timeOfDay + A_DAY * Math.ceil((earliest - timeOfDay) / A_DAY);
  }

  private readHeading(heading: RegExpExecArray, line: string): void {
    const [, host = '', first = '', separator, second = '', third = ''] = heading;
    let date = `${first}-${second}-${third}`;
    if (first.length < 4) {
      const year = third.padStart(4, '20');
      const isDayFirst = this.isDayFirst(Number(first), Number(second), separator);
      date = isDayFirst ? `${year}-${second}-${first}` : `${year}-${first}-${second}`;
    }
    this.firstMidnight = wallTimeOf(`${date} 00:00`);
    if (Number.isNaN(this.firstMidnight)) throw new InputError(`${this.output.file}: ${quote(line)} has no such date`);
    this.counters.flush();
    this.counters.cores = coresIn(line);
    this.host = host;
    this.restart = undefined;
    this.from = undefined;
    this.to = undefined;
  }

  private isDayFirst(first: number, second: number, separator: string | undefined): boolean {
    if (first > 12 || second > 12 || first === second) return first > 12;
    if (this.options.dateOrder) return this.options.dateOrder === 'dmy';
    if (separator !== '/') return true;
    this.output.report(finding('month-taken-first', { month: first, day: second }));
    return false;
  }
}
