/**
 * JMeter's CSV results. A thread is a job and a label a class; each sample is an interaction, and a whole stay at one
 * station. A row's parent may be anywhere in the file, so rows are sorted by thread, and their events by end.
 */
import { SpillSort, createEventSort, inBatches } from '@kneepoint/ordering';
import { STAMPED_AT_END } from '@kneepoint/priors';
import { DEFAULT_SYSTEM, EARLIEST_EPOCH, InputError, LIMITS, parseTime, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, finding, quote } from '@kneepoint/wording';
import type { ReaderOutput } from '../../format';
import type { ImportOptions } from '../../import-options';
import { NumberSpelling } from '../../tables/numbers';
import { failureByStatus, failureBySuccess } from '../../tables/outcomes';
import { WHOLE_SERVER, interactionOf } from '../../tables/requests';
import type { Table, TableKind } from '../../tables/table';
import { inTurn } from './in-turn';
import { RequestPicker, compareSamples } from './requests';
import type { Sample } from './sample';
import { areStampedAtEnd } from './stamps';

/** Every release's default begins with these. */
const LEADING = [
  'timestamp',
  'elapsed',
  'label',
  'responsecode',
  'responsemessage',
  'threadname',
  'datatype',
  'success',
];

/** The defaults since 3.1 have this many columns, and end with IdleTime and Connect. */
const WIDTHS_WITH_IDLE_TIME = [16, 17];

const READ = [...LEADING.filter((name) => name !== 'responsecode'), 'idletime', 'hostname'];
const TRANSACTION = /^Number of samples in transaction : (\d*)/;

export const jmeterTable: TableKind = (cells, delimiter, options) => {
  const isData =
    /^\d{4}/.test(cells[0] ?? '') && /^\d+$/.test(cells[1] ?? '') && /^(?:true|false)$/i.test(cells[7] ?? '');
  const names = isData ? [...LEADING] : cells.map((cell) => cell.toLowerCase().replaceAll(' ', ''));
  if (!names.includes('timestamp') || !names.includes('elapsed')) return undefined;
  if (!names.includes('label') && !names.includes('threadname')) return undefined;
  if (isData && WIDTHS_WITH_IDLE_TIME.includes(cells.length)) names[cells.length - 2] = 'idletime';
  return {
    delimiter,
    cells,
    isData,
    open(output, line) {
      if (!names.includes('threadname'))
        throw new InputError(`${output.file}:${line}: ${READING_PROBLEMS.jmeterWithoutThreads()}`);
      if (isData) output.report(finding('jmeter-no-header', {}));
      return new JmeterTable(names, new NumberSpelling(output.file, delimiter, options.decimal), output, options);
    },
  };
};

/** JMeter writes whole numbers, so 1.525 is a spreadsheet's way to write 1525. */
function ungrouped(cell: string): string {
  return /^[1-9]\d{0,2}(?:[.,]\d{3})+$/.test(cell) ? cell.replace(/\D/g, '') : cell;
}

class JmeterTable implements Table {
  private readonly columns: Map<string, number>;
  private readonly samples = new SpillSort(compareSamples);
  private readonly events = createEventSort();
  /** The first rows, until it is known which end of a sample is stamped. */
  private readonly opening: Sample[] = [];
  private stamps: ImportOptions['jmeterStamps'];
  private hasPlainRows = false;

  constructor(
    private readonly names: string[],
    private readonly numbers: NumberSpelling,
    private readonly output: ReaderOutput,
    private readonly options: ImportOptions,
  ) {
    this.columns = new Map(READ.filter((name) => names.includes(name)).map((name) => [name, names.indexOf(name)]));
    this.stamps = options.jmeterStamps;
  }

  contentOf(column: number): ReturnType<Table['contentOf']> {
    const name = this.names[column] ?? '';
    if (!READ.includes(name) || name === 'idletime') return undefined;
    return name === 'timestamp' ? 'time' : name === 'elapsed' ? 'length' : 'name';
  }

  read(cells: string[], line: number): void {
    const sample = this.toSample(cells, line);
    if (!sample) return;
    if ('problem' in sample) this.output.parsed(sample, line);
    else if (this.stamps) this.keep(sample);
    else this.opening.push(sample);
    if (this.opening.length === STAMPED_AT_END.rowsJudged) this.judgeStamps();
  }

  *rest(): Generator<TraceEvent[]> {
    if (!this.stamps) this.judgeStamps();
    const picker = new RequestPicker(this.hasPlainRows);
    const { system = DEFAULT_SYSTEM } = this.options;
    for (const { thread: job, label, start, elapsed, hasFailed } of inTurn(picker.pick(this.samples.sorted()))) {
      const arrive = start / 1000;
      const end = (start + elapsed) / 1000;
      const stay: TraceEvent = {
        system,
        job,
        station: WHOLE_SERVER,
        kind: 'service',
        class: label || undefined,
        server: undefined,
        arrive,
        start: undefined,
        end,
      };
      if (hasFailed) stay.failed = true;
      this.events.add(stay);
    }
    this.samples.close();
    for (const found of picker.findings()) this.output.report(found);
    for (const stays of inBatches(this.events.sorted())) yield stays.flatMap((stay) => [stay, interactionOf(stay)]);
  }

  close(): void {
    this.samples.close();
    this.events.close();
  }

  /** Nothing for a transaction in which no sample ran. */
  private toSample(cells: string[], line: number): Sample | { problem: string } | undefined {
    const cell = (name: string): string | undefined => cells[this.columns.get(name) ?? -1];
    const number = (name: string): string => this.numbers.plain(ungrouped(cell(name) ?? ''), line);
    if (cells.length < this.names.length && cells.length <= Math.max(...this.columns.values()))
      return { problem: `has ${cells.length} fields where ${this.names.length} are expected` };
    const written = number('timestamp');
    const elapsed = Number(number('elapsed') || NaN);
    // Only what has been rewritten as epoch seconds is not in milliseconds.
    const { timeUnit = Number(written) < EARLIEST_EPOCH ? 'ms' : undefined, dateOrder, origin } = this.options;
    const stamp = parseTime(written, { timeUnit, dateOrder, origin });
    if (typeof stamp !== 'number') return { problem: `timeStamp: ${stamp.problem}` };
    // JMeter leaves the stamp at 0 in a sample that never began.
    if (cell('timestamp') === '0') return { problem: 'timeStamp: is 0' };
    if (!(elapsed >= 0 && elapsed < 1e10))
      return { problem: `elapsed: ${quote(cell('elapsed'))} is not a number of milliseconds` };
    const name = cell('threadname') ?? '';
    const host = cell('hostname');
    const label = cell('label') ?? '';
    if (name === '') return /-\d+$/.test(label) ? undefined : { problem: 'threadName: is missing' };
    const thread = (host ? `${host} ${name}` : name).normalize('NFKC');
    if (Math.max(thread.length, label.length) > LIMITS.name)
      return { problem: `a name is over ${LIMITS.name} characters long` };

    const sample: Sample = {
      thread,
      label: label.normalize(),
      start: Math.round(stamp * 1e6) / 1000,
      elapsed,
      hasFailed: this.hasFailed(cells),
    };
    const message = cell('responsemessage');
    const samplesWithin = message === undefined ? undefined : TRANSACTION.exec(message)?.[1];
    if (samplesWithin === '0') return undefined;
    const isTransaction = message === undefined ? cell('datatype') === '' : samplesWithin !== undefined;
    if (isTransaction) sample.idle = this.columns.has('idletime') ? Number(number('idletime')) || 0 : null;
    else this.hasPlainRows = true;
    return sample;
  }

  /** The flag knows of the test's assertions, so the response code is read only where that was not saved. */
  private hasFailed(cells: string[]): boolean {
    const success = cells[this.columns.get('success') ?? -1];
    if (success !== undefined) return failureBySuccess(success) === true;
    return failureByStatus(cells[this.names.indexOf('responsecode')] ?? '') === true;
  }

  private judgeStamps(): void {
    this.stamps = areStampedAtEnd(this.opening) ? 'end' : 'start';
    if (this.stamps === 'end') this.output.report(finding('jmeter-stamped-at-end', {}));
    for (const sample of this.opening.splice(0)) this.keep(sample);
  }

  private keep(sample: Sample): void {
    if (this.stamps === 'end') sample.start -= sample.elapsed + (sample.idle ?? 0);
    this.samples.add(sample);
  }
}
