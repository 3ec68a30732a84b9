import type { Format, ReaderOutput } from '../../format';
import type { ImportOptions } from '../../import-options';
import { SchedulerLines, openingOf } from '../../scheduler/scheduler-lines';
import { LineReader } from '../../text/line-reader';
import { createFtraceParser, isFtraceSample } from './parse-line';

/** The kernel's `trace` and `trace_pipe`, `trace-cmd report`, and Android's atrace. */
export const ftraceText: Format = {
  yields: 'event',
  recognisesLine: isFtraceLine,
  createReader: (output, options) => new LineReader(createFtraceReader(output, options), output),
};

export function isFtraceLine(line: string): boolean {
  return line.startsWith('# tracer: ') || isFtraceSample(openingOf(line));
}

export function createFtraceReader(output: ReaderOutput, options: ImportOptions): SchedulerLines {
  return new SchedulerLines({ parse: createFtraceParser(), tracer: 'ftrace' }, output, options);
}
