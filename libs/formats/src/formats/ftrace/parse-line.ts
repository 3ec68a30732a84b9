import { quote } from '@kneepoint/wording';
import type { SchedulerLine } from '../../scheduler/records';
import { parseTracepoint } from '../../scheduler/tracepoints';

/** After the task's name, which can hold anything: its id, and on Android its process's. */
const TASK = String.raw`-(\d{1,10}) +(?:\([ \d-]{1,10}\) +)?`;

/** The flags of interrupts and preemption are optional, and in trace-cmd's latency layout they touch the CPU. */
const CPU = String.raw`(?:\[0{0,4}(\d{1,5})\](?: ?[A-Za-z.][\w.]{3,7})?|(\d{1,5})[A-Za-z.][\w.]{3,7})`;

/** trace-cmd can put the time since the last event before the name. */
const SAMPLE = new RegExp(String.raw`${TASK}${CPU} +(\d{1,20}(?:\.\d+)?): +(?:\(\+\d+\) +)?([^\s:]*)(:(?: +|$))?`);

/** Comments, what trace-cmd and atrace print first, and the frames of a call stack. */
const NOT_A_SAMPLE =
  /^\s*(?:#|$|=> |version ?= ?\d+\s*$|cpus=\d+\s*$|CPU \d+ is empty|TRACE:\s*$|capturing trace\.\.\.|done\s*$)/;

const LOST = /^\s*(?:\S+: +)?CPU:\d+ \[(?:LOST (?:(\d{1,15}) )?EVENTS|(?:(\d{1,15}) )?EVENTS DROPPED)\]/;

/** A full buffer drops its oldest events, and does so on each CPU up to a different time. */
const BUFFER_USE = /^# entries-in-buffer\/entries-written: (\d{1,15})\/(\d{1,15})/;
const LATE_START = /^#+ CPU \d+ buffer started/;

const LATEST_SECONDS = 1e11;

export function isFtraceSample(line: string): boolean {
  return SAMPLE.exec(line)?.[6] !== undefined && !line.startsWith('{');
}

/** A parser for one file. */
export function createFtraceParser(): (line: string) => SchedulerLine {
  let isOverrunCounted = false;
  return (line) => {
    const sample = SAMPLE.exec(line);
    if (sample) return parseSample(sample, line);
    const [, kept, written] = BUFFER_USE.exec(line) ?? [];
    if (Number(written) > Number(kept)) {
      isOverrunCounted = true;
      return { type: 'lost', count: Number(written) - Number(kept) };
    }
    if (LATE_START.test(line) && !isOverrunCounted) return { type: 'lost', count: undefined };
    const lost = LOST.exec(line);
    if (lost) return { type: 'lost', count: Number(lost[1] ?? lost[2]) || undefined };
    return NOT_A_SAMPLE.test(line) ? undefined : { problem: `not a line of ftrace: ${quote(line.trim())}` };
  };
}

function parseSample(sample: RegExpExecArray, line: string): SchedulerLine {
  const [heading, taskId, bracketedCpu, bareCpu, seconds = '', event = ''] = sample;
  const parsed = parseTracepoint({
    time: Number(seconds),
    cpu: bracketedCpu ?? bareCpu ?? '',
    event,
    details: line.slice(sample.index + heading.length),
    taskId: () => Number(taskId),
  });
  if (!parsed || (seconds.includes('.') && Number(seconds) < LATEST_SECONDS)) return parsed;
  return { problem: `the time ${seconds} is not in seconds; record with a trace_clock such as local or mono` };
}
