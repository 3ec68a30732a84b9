import { quote } from '@kneepoint/wording';
import type { SchedulerLine } from '../../scheduler/records';
import { parseTracepoint } from '../../scheduler/tracepoints';

/** Anchored on the CPU and time, because the task name in front of them can hold anything. */
const SAMPLE =
  /\[0{0,4}(\d{1,5})\] +(?:[A-Za-z]{1,8} +)?(\d{1,11}\.\d+): +(?:\d+ +)?(?:[\w-]+:(\w+)[\w:/=,-]*|(PERF_RECORD_\w+)\S*)(?: +|$)/;

/** The thread's id ends what stands before the CPU, alone or after the process's. */
const THREAD = /[ /](\d{1,10}) {1,16}$/;

/** A counter's sample, such as cycles or cpu-clock, in a recording that also has tracepoints. */
const OTHER_SAMPLE = /\d\.\d{6,9}: +(?:\d+ +)?[\w/=,.:-]+:(?: |$)|^PERF_RECORD_/;

/** Comments, and the frames of a call stack with their source lines. */
const NOT_A_SAMPLE = /^(?:#|\s*$|\t\s*[\da-f]+(?: |$)|\s+[\da-f]+ .*\)$| {2}\S+(?::\d+|\])(?: \(inlined\))?$)/;

/** What perf writes to standard error, which people often save with the rest. */
const REMARK = /^(?:Warning:|Check IO\/CPU overload!|\[ perf record: .*)\s*$/;
const REMARK_OF_LOSS = /^Processed \d+ (?:events|samples) and lost /;

export function isPerfSample(line: string): boolean {
  return SAMPLE.test(line) && !line.startsWith('{');
}

export function parsePerfLine(line: string): SchedulerLine {
  const sample = SAMPLE.exec(line);
  if (!sample) return parseOtherLine(line);
  const [heading, cpu = '', seconds, event = '', ownRecord] = sample;
  const details = line.slice(sample.index + heading.length);
  if (ownRecord?.startsWith('PERF_RECORD_LOST')) {
    const count = /lost(?: samples)? ?:? ?(\d{1,15})/.exec(details)?.[1];
    return { type: 'lost', count: count === undefined ? undefined : Number(count) };
  }
  return parseTracepoint({
    time: Number(seconds),
    cpu,
    event,
    details,
    taskId: () => Number(THREAD.exec(line.slice(0, sample.index))?.[1]),
  });
}

function parseOtherLine(line: string): SchedulerLine {
  if (NOT_A_SAMPLE.test(line) || REMARK.test(line)) return undefined;
  if (REMARK_OF_LOSS.test(line) || line.includes('PERF_RECORD_LOST')) return { type: 'lost', count: undefined };
  if (OTHER_SAMPLE.test(line) && !line.includes('sched:')) return undefined;
  return { problem: `not a line of perf script: ${quote(line.trim())}` };
}
