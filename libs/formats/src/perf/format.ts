import type { Format } from '../format';
import { SchedulerTextReader, openingOf, type Dialect } from '../scheduler/text-reader';
import { isPerfSample, parsePerfLine } from './parse-line';

const PERF: Dialect = {
  parse: parsePerfLine,
  tracer: 'perf',
};

/** The text of `perf script` and `perf sched script`. */
export const perfScript: Format = {
  recognises: (line) => isPerfSample(openingOf(line)),
  createReader: (output, options) => new SchedulerTextReader(PERF, output, options),
};
