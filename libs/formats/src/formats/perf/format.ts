import type { Format } from '../../format';
import { SchedulerLines, openingOf, type Dialect } from '../../scheduler/scheduler-lines';
import { LineReader } from '../../text/line-reader';
import { isPerfSample, parsePerfLine } from './parse-line';

const PERF: Dialect = {
  parse: parsePerfLine,
  tracer: 'perf',
};

/** The text of `perf script` and `perf sched script`. */
export const perfScript: Format = {
  yields: 'event',
  recognisesLine: (line) => isPerfSample(openingOf(line)),
  createReader: (output, options) => new LineReader(new SchedulerLines(PERF, output, options), output),
};
