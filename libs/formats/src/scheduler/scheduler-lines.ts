import { InputError } from '@kneepoint/trace';
import { finding } from '@kneepoint/wording';
import type { ReaderOutput } from '../format';
import type { ImportOptions } from '../import-options';
import type { LineHandler } from '../text/line-reader';
import type { SchedulerLine, SchedulerRecord } from './records';
import { SchedulerTrace } from './scheduler-trace';

/** A record that matters takes under 400 characters. Looking no further keeps a pattern's cost small on any line. */
const CHARACTERS_READ = 1024;

/** Tracers sort their output, so a step back larger than clocks can explain means joined or damaged files. */
const LARGEST_STEP_BACK = 0.1;

const REPORT_LOSS_EVERY = 10;

/** How one tool prints a scheduler trace. */
export interface Dialect {
  parse(line: string): SchedulerLine;
  tracer: 'perf' | 'ftrace';
}

export function openingOf(line: string): string {
  return line.length > CHARACTERS_READ ? line.slice(0, CHARACTERS_READ) : line;
}

export class SchedulerLines implements LineHandler {
  private readonly trace: SchedulerTrace;
  private lost = { count: 0, isExact: true };
  private latest = -Infinity;
  private reportedAt = -Infinity;

  constructor(
    private readonly dialect: Dialect,
    private readonly output: ReaderOutput,
    private readonly options: ImportOptions,
  ) {
    this.trace = new SchedulerTrace(output, options);
  }

  read(lines: string[], firstLine: number): void {
    lines.forEach((line, index) => this.readLine(line, firstLine + index));
    if (this.options.isLive && this.latest >= this.reportedAt + REPORT_LOSS_EVERY) this.reportLost();
  }

  readLine(line: string, lineNumber: number): void {
    this.take(this.dialect.parse(openingOf(line)), lineNumber);
  }

  /** A pattern needs what follows the last field that it reads, so a line that matches has lost nothing of use. */
  readUnfinished(line: string, lineNumber: number): string | undefined {
    const parsed = this.dialect.parse(openingOf(line));
    if (parsed && 'problem' in parsed) return parsed.problem;
    this.take(parsed, lineNumber);
    return undefined;
  }

  finish(): void {
    this.trace.finish();
    this.reportLost();
  }

  private take(parsed: SchedulerLine, lineNumber: number): void {
    if (!parsed) return;
    if ('problem' in parsed) this.output.parsed(parsed, lineNumber);
    else if (parsed.type !== 'lost') this.add(parsed, lineNumber);
    else {
      this.lost.count += parsed.count ?? 1;
      this.lost.isExact &&= parsed.count !== undefined;
    }
  }

  private add(record: SchedulerRecord, lineNumber: number): void {
    if (record.time < this.latest - LARGEST_STEP_BACK) {
      this.output.parsed({ problem: `time goes back from ${this.latest} to ${record.time}` }, lineNumber);
      return;
    }
    this.latest = Math.max(this.latest, record.time);
    this.trace.add(record);
    const { passedLimit } = this.trace;
    if (passedLimit) throw new InputError(`${this.output.file}:${lineNumber}: ${passedLimit}`);
  }

  private reportLost(): void {
    const { count, isExact } = this.lost;
    if (count === 0) return;
    this.output.report(finding('recording-lost-records', { count, isExact, tracer: this.dialect.tracer }));
    this.lost = { count: 0, isExact: true };
    this.reportedAt = this.latest;
  }
}
