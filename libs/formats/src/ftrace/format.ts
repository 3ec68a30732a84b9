import type { Format, ImportOptions, ReaderOutput } from '../format';
import { SchedulerTextReader, openingOf } from '../scheduler/text-reader';
import { createFtraceParser, isFtraceSample } from './parse-line';

/** The kernel's `trace` and `trace_pipe`, `trace-cmd report`, and Android's atrace. */
export const ftraceText: Format = {
  recognises: (line) => line.startsWith('# tracer: ') || isFtraceSample(openingOf(line)),
  createReader: createFtraceReader,
};

export function createFtraceReader(output: ReaderOutput, options: ImportOptions): SchedulerTextReader {
  return new SchedulerTextReader({ parse: createFtraceParser(), tracer: 'ftrace' }, output, options);
}
