/** The arguments of `perf record`, and what its failures mean. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';

/** It always comes in the task that asks for the I/O, and so can be filtered by that task's name. */
const BLOCK_EVENT = 'block_bio_queue';
const TRACING_FOLDERS = ['/sys/kernel/tracing', '/sys/kernel/debug/tracing'];

/** The kernel keeps 15 characters of a task's name. */
const LONGEST_NAME = 15;

export const CONTROL_DESCRIPTOR = 3;
export const ACKNOWLEDGE_DESCRIPTOR = 4;

/** Spares perf a walk through every process's memory maps as it starts. Linux 5.10 and 5.15 do not have it. */
const SKIP_SYNTHESIS = '--synth=no';

const UNKNOWN_OPTION = /unknown option `([^']*)'/;

/** What this host's kernel and perf can do. */
export interface Abilities {
  canTraceBlocks: boolean;
  canSkipSynthesis: boolean;
}

/** perf is asked, since distributions backport options and its version says little. A dry run only reads them. */
export async function findAbilities(): Promise<Abilities> {
  const complaint = await new Promise<string>((resolve) => {
    execFile('perf', ['record', SKIP_SYNTHESIS, '--dry-run'], (_error, _output, errorOutput) => resolve(errorOutput));
  });
  return {
    canTraceBlocks: TRACING_FOLDERS.some((folder) => existsSync(`${folder}/events/block/${BLOCK_EVENT}`)),
    canSkipSynthesis: !UNKNOWN_OPTION.test(complaint),
  };
}

export function recordArguments(tasks: RegExp, { canTraceBlocks, canSkipSynthesis }: Abilities): string[] {
  const glob = globFor(tasks);
  const event = (name: string, fields: string[]): string[] => [
    ...['--event', name],
    ...(glob ? ['--filter', fields.map((field) => `${field} ~ "${glob}"`).join(' || ')] : []),
  ];
  return [
    'record',
    '--all-cpus',
    ...event('sched:sched_switch', ['prev_comm', 'next_comm']),
    ...event('sched:sched_wakeup', ['comm']),
    ...event('sched:sched_wakeup_new', ['comm']),
    // Without a filter, this would record every process's I/O.
    ...(glob && canTraceBlocks ? event(`block:${BLOCK_EVENT}`, ['comm']) : []),
    // The clock that Node can read too, which is what ties the trace to the time of day.
    ...['--clockid', 'CLOCK_MONOTONIC'],
    ...['--control', `fd:${CONTROL_DESCRIPTOR},${ACKNOWLEDGE_DESCRIPTOR}`],
    ...(canSkipSynthesis ? [SKIP_SYNTHESIS] : []),
    ...['--no-buildid', '--no-bpf-event', '--output', '-'],
  ];
}

/** A plain name can be matched in the kernel, so that other tasks' events cost almost nothing and never leave it. */
function globFor({ source }: RegExp): string | undefined {
  const [, start, name, end] = /^(\^?)([\w :-]+)(\$?)$/.exec(source) ?? [];
  return name && name.length <= LONGEST_NAME ? `${start ? '' : '*'}${name}${end ? '' : '*'}` : undefined;
}

export function explainFailure(output: string, code?: string): string {
  if (code === 'ENOENT' || /perf not found for kernel|perf_[\d.]+: not found/.test(output)) {
    return 'perf is not installed. It is in linux-perf on Debian, linux-tools-generic on Ubuntu, and perf on Fedora';
  }
  // Before the others, because the usage that follows it could hold any word.
  const unknown = UNKNOWN_OPTION.exec(output)?.[1];
  if (unknown)
    return `This perf is too old: it has no --${unknown.replace(/=.*/, '')}. collect needs perf 5.10 or later`;
  const said = output.replace(/\s+/g, ' ').trim().slice(0, 400);
  if (/permission|paranoid|not permitted|privilege|access to performance|can't access trace/i.test(output)) {
    return `perf may not trace the scheduler. Run as root, or with CAP_PERFMON and read access to /sys/kernel/tracing; a container must be privileged. perf said: ${said}`;
  }
  return `perf stopped: ${said || 'it gave no reason'}`;
}
