/** The text of the kernel's tracepoints, which is the same whichever tool prints it. */
import { quote } from '@kneepoint/wording';
import type { SchedulerLine, WakeupStage } from './records';
import { departureFor } from './task-state';

/** Each record has the kernel's own wording, and the shorter one of the tools' scheduler plug-in. */
const SWITCH = [
  /^prev_comm=(.{0,64}?) prev_pid=(\d{1,10}) prev_prio=\S+ prev_state=(\S+) (?:==> )?next_comm=(.{0,64}?) next_pid=(\d{1,10}) next_prio=/,
  /^(.{0,64}):(\d{1,10}) \[-?\d+\] (\S+) ==> (.{0,64}):(\d{1,10}) \[-?\d+\]/,
];
const WAKEUP = [/^comm=(.{0,64}?) pid=(\d{1,10}) prio=/, /^(.{0,64}):(\d{1,10}) \[-?\d+\]/];

/** Raw output has the kernel's one number in place of the major and the minor. */
const DEVICE = /^(\d{1,4}),(\d{1,7}) |^dev=(\d{1,10}|0x[\da-f]{1,8}) /;
const MINOR_NUMBERS = 2 ** 20;

/** What a tool prints before a tracepoint's own text. */
export interface Sample {
  time: number;
  cpu: string;
  /** Without its subsystem. */
  event: string;
  details: string;
  /** The thread that was on the CPU. Few events need it, so it is found only when asked for. */
  taskId: () => number;
}

export function parseTracepoint(sample: Sample): SchedulerLine {
  switch (sample.event) {
    case 'sched_switch':
      return parseSwitch(sample);
    case 'sched_waking':
      return parseWakeup(sample, 'waking');
    case 'sched_wakeup':
      return parseWakeup(sample, 'woken');
    case 'sched_wakeup_new':
      return parseWakeup(sample, 'new');
    case 'block_bio_queue':
    case 'block_rq_insert':
    case 'block_rq_issue':
    case 'block_io_start':
      return parseBlock(sample, 'request');
    case 'block_rq_complete':
    case 'block_io_done':
      return parseBlock(sample, 'completion');
    default:
      return undefined;
  }
}

function parseSwitch({ time, cpu, details }: Sample): SchedulerLine {
  const [, previousName = '', previousId, state = '', nextName = '', nextId] = firstMatch(SWITCH, details) ?? [];
  const departure = departureFor(state);
  if (!departure) return { problem: `cannot read this sched_switch: ${quote(details)}` };
  const previous = { name: previousName, id: Number(previousId) };
  const next = { name: nextName, id: Number(nextId) };
  return { type: 'switch', time, cpu, previous, departure, next };
}

function parseWakeup({ time, cpu, details }: Sample, stage: WakeupStage): SchedulerLine {
  const match = firstMatch(WAKEUP, details);
  if (!match) return { problem: `cannot read this wake-up: ${quote(details)}` };
  const [, name = '', id] = match;
  return { type: 'wakeup', time, cpu, task: { name, id: Number(id) }, stage };
}

function parseBlock({ time, cpu, event, details, taskId }: Sample, type: 'request' | 'completion'): SchedulerLine {
  const [matched, major, minor, both] = DEVICE.exec(details) ?? [];
  if (!matched) return { problem: `cannot read this ${event}: ${quote(details)}` };
  const number = both === undefined ? Number(major) * MINOR_NUMBERS + Number(minor) : Number(both);
  // Commands to a controller belong to no disk.
  if (number === 0) return undefined;
  const device = `${Math.floor(number / MINOR_NUMBERS)}:${number % MINOR_NUMBERS}`;
  return type === 'request' ? { type, time, cpu, device, taskId: taskId() } : { type, time, cpu, device };
}

function firstMatch(patterns: RegExp[], text: string): RegExpExecArray | undefined {
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    if (match) return match;
  }
  return undefined;
}
