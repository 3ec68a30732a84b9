import { EARLIEST_EPOCH, InputError, type ParsedEvent, type TraceEvent } from '@kneepoint/trace';
import { counted, finding, inFile, type Finding } from '@kneepoint/wording';
import type { ImportOptions, ReaderOutput } from './format';
import type { ImportLog } from './import-log';

/** What follows so many is not going to be a trace. */
const MOST_MALFORMED_IN_A_ROW = 100_000;

/** Times in seconds would hardly be whole for so many events. */
const WHOLE_TIMES_TO_DOUBT = 50;

/** Gathers what a reader finds in one file, and counts it in the log. */
export class FileOutput implements ReaderOutput {
  private batch: TraceEvent[] = [];
  private events = 0;
  private malformed = 0;
  private malformedInARow = 0;
  private firstProblem: string | undefined;
  private areTimesWhole = true;
  private isEpoch = false;

  constructor(
    readonly file: string,
    private readonly log: ImportLog,
    private readonly options: ImportOptions,
  ) {}

  event(event: TraceEvent): void {
    this.batch.push(event);
    this.events++;
    this.log.events++;
    this.malformedInARow = 0;
  }

  parsed(parsed: ParsedEvent, line: number): void {
    if (!('problem' in parsed)) {
      this.event(parsed);
      return;
    }
    this.malformed++;
    this.firstProblem ??= `line ${line}: ${parsed.problem}`;
    this.log.skip(`${this.file}:${line}`, parsed.problem);
    if (++this.malformedInARow < MOST_MALFORMED_IN_A_ROW || this.options.isLive) return;
    throw new InputError(
      `${this.file}:${line}: gave up after ${counted(this.malformedInARow, 'malformed record')} in a row`,
    );
  }

  cut(problem: string | undefined, line: number): void {
    if (problem === undefined) return;
    this.log.cutShort++;
    this.log.cutLines++;
    this.parsed({ problem }, line);
  }

  report(found: Finding): void {
    this.log.report(inFile(found, this.file));
  }

  take(): TraceEvent[] {
    const { batch } = this;
    this.batch = [];
    this.areTimesWhole &&= batch.every(({ arrive, end }) => Number.isInteger(arrive) && Number.isInteger(end));
    this.isEpoch ||= (batch[0]?.end ?? 0) + (this.options.origin?.seconds ?? 0) >= EARLIEST_EPOCH;
    return batch;
  }

  checkUnit(): void {
    if (!this.areTimesWhole || this.isEpoch || this.events < WHOLE_TIMES_TO_DOUBT || this.options.timeUnit) return;
    this.report(finding('whole-number-times', {}));
  }

  checkNotEmpty(isCutShort: boolean): void {
    if (this.events > 0) return;
    if (isCutShort) throw new InputError(`${this.file}: the gzip stream is cut short before any event`);
    const cause =
      this.malformed > 0
        ? `, only ${counted(this.malformed, 'malformed record')}, the first at ${this.firstProblem ?? ''}`
        : '';
    throw new InputError(`${this.file}: has no events${cause}`);
  }
}
