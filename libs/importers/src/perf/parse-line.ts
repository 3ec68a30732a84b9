import { quote } from '@kneepoint/trace';
import { departureFor, type SchedulerRecord } from '../scheduler/records';

/** Anchored on the CPU and time, because the task name in front of them can hold anything. */
const SAMPLE = / \[(\d+)\] +(\d+\.\d+): +(?:\d+ +)?([\w-]+:[\w:-]+?|PERF_RECORD_\w+):?(?: +|$)/;

/** Each record has the kernel's own wording, and the shorter one of perf's scheduler plug-in. */
const SWITCH = [
  /^prev_comm=(.{0,64}) prev_pid=(\d+) prev_prio=\S+ prev_state=(\S+) ==> next_comm=(.{0,64}) next_pid=(\d+) next_prio=/,
  /^(.{0,64}):(\d+) \[-?\d+\] (\S+) ==> (.{0,64}):(\d+) \[-?\d+\]/,
];
const WAKEUP = [/^comm=(.{0,64}) pid=(\d+) prio=/, /^(.{0,64}):(\d+) \[-?\d+\]/];
const WAKEUP_EVENTS = new Set(['sched:sched_wakeup', 'sched:sched_wakeup_new', 'sched:sched_waking']);

/** Comments, and the frames of a call stack. */
const NOT_A_SAMPLE = /^(?:#|\s*$|\t\s*[0-9a-f]+ )/;

export type PerfLine = SchedulerRecord | { type: 'lost'; samples: number } | { problem: string } | undefined;

export function isPerfSample(line: string): boolean {
  return SAMPLE.test(line) && !line.startsWith('{');
}

/** Nothing for a line that is sound but says nothing about scheduling. */
export function parsePerfLine(line: string): PerfLine {
  const sample = SAMPLE.exec(line);
  if (!sample)
    return NOT_A_SAMPLE.test(line) ? undefined : { problem: `not a line of perf script: ${quote(line.trim())}` };
  const [matched, cpu = '', seconds, event = ''] = sample;
  const details = line.slice(sample.index + matched.length);
  const time = Number(seconds);

  if (event === 'sched:sched_switch') {
    const [, name = '', id, state = '', nextName = '', nextId] = firstMatch(SWITCH, details);
    const departure = departureFor(state);
    if (!departure) return { problem: `cannot read this sched_switch: ${quote(details)}` };
    const [previous, next] = [
      { name, id: Number(id) },
      { name: nextName, id: Number(nextId) },
    ];
    return { type: 'switch', time, cpu: String(Number(cpu)), previous, departure, next };
  }
  if (WAKEUP_EVENTS.has(event)) {
    const [, name, id] = firstMatch(WAKEUP, details);
    if (name === undefined) return { problem: `cannot read this wake-up: ${quote(details)}` };
    return { type: 'wakeup', time, task: { name, id: Number(id) } };
  }
  return event === 'PERF_RECORD_LOST' ? { type: 'lost', samples: Number(/\d+/.exec(details)?.[0] ?? 1) } : undefined;
}

function firstMatch(patterns: RegExp[], text: string): (string | undefined)[] {
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    if (match) return match;
  }
  return [];
}
