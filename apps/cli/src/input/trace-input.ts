import {
  ImportLog,
  STANDARD_INPUT,
  readEventsInOrder,
  readInOrder,
  type Digest,
  type OrderOptions,
} from '@kneepoint/formats';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { counted, warningOf } from '@kneepoint/wording';
import { statSync } from 'node:fs';
import { clearProgress, inform, showProgress, warn } from '../output/terminal';

const MALFORMED_TO_SHOW = 10;

/** Past this share of skipped records, what is left no longer describes the system. */
const TOLERABLE_LOSS = 0.1;

/** Reads trace files for a command, showing progress and what had to be skipped. */
export class TraceInput {
  readonly log: ImportLog;

  constructor(
    private readonly paths: readonly string[],
    private readonly options: OrderOptions,
  ) {
    this.log = new ImportLog({
      onFinding: (found) => inform(`note: ${warningOf(found)}`),
      onRemark: (remark) => inform(`note: ${warningOf(remark)}`),
      onMalformed: (place, problem) => {
        if (this.log.malformed <= MALFORMED_TO_SHOW) warn(`${place}: ${problem}`);
        else if (this.log.malformed === MALFORMED_TO_SHOW + 1) warn('Further malformed records are only counted.');
      },
    });
  }

  /** The events, in order. */
  batches(): AsyncGenerator<TraceEvent[]> {
    return this.withProgress(readEventsInOrder(this.paths, this.options, this.log));
  }

  /** What is made of the events in order. `begin` is called again if they turn out to need sorting. */
  digested<Result>(begin: () => Digest<Result>): AsyncGenerator<Result[]> {
    return this.withProgress(readInOrder(this.paths, this.options, this.log, begin));
  }

  private async *withProgress<Batch>(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const size = this.paths.reduce((sum, path) => sum + sizeOf(path), 0);
    const share = (): string => (size > 0 ? ` (${Math.min(100, Math.floor((100 * this.log.bytesRead) / size))}%)` : '');
    try {
      for await (const batch of batches) {
        yield batch;
        const { events, spans } = this.log;
        showProgress(() => `Read ${events > 0 ? counted(events, 'event') : counted(spans, 'span')}${share()}`);
      }
    } finally {
      clearProgress();
    }
  }

  /** The error to end with, if too much was skipped. `unusedEvents` were read well, but skipped later. */
  excessiveLoss(unusedEvents = 0): InputError | undefined {
    const { spans, cutLines } = this.log;
    const malformed = this.log.malformed - cutLines;
    // A span makes several events, which would make the share of malformed spans look smaller than it is.
    const events = spans > 0 && unusedEvents === 0 ? Math.min(spans, this.log.events) : this.log.events;
    const lost = malformed + unusedEvents;
    if (lost <= TOLERABLE_LOSS * (events + malformed)) return undefined;
    const share = `${lost.toLocaleString('en-US')} of ${counted(events + malformed, 'record')}`;
    return new InputError(`${share} had to be skipped, too many for the figures to be trusted`);
  }
}

/** NaN where the size is unknown. A file that cannot be opened is reported by whoever reads it. */
function sizeOf(path: string): number {
  try {
    return path === STANDARD_INPUT ? NaN : statSync(path).size || NaN;
  } catch {
    return NaN;
  }
}
