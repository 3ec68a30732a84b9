import { readLiveTrace, type ImportLog, type ImportOptions } from '@kneepoint/formats';
import type { TraceEvent } from '@kneepoint/trace';
import { spawn, type ChildProcess } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import {
  ACKNOWLEDGE_DESCRIPTOR,
  CONTROL_DESCRIPTOR,
  explainFailure,
  findAbilities,
  recordArguments,
} from './perf-command';
import { shift } from './shift';

/** perf passes nothing on until a buffer fills or it is woken. Waking it at every event would cost far more. */
const WAKE_EVERY_MILLISECONDS = 250;

/** If the reader ends first, the recorder may be about to say why. */
const MILLISECONDS_TO_EXPLAIN = 3000;

/** Of each end: perf names an unknown option before pages of usage, and other failures last. */
const MOST_OUTPUT_KEPT = 2000;

/** Traces this host's scheduler until the signal aborts, and gives the chosen tasks' events in Unix time. */
export async function* collect(
  options: ImportOptions & { tasks: RegExp; signal: AbortSignal },
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  if (process.platform !== 'linux') throw new Error('collect traces the Linux scheduler, and this is not Linux');
  const { signal } = options;
  const abilities = await findAbilities();
  if (signal.aborted) return;
  // In groups of their own, so that Ctrl-C reaches only us, and we can stop them in order.
  const record = spawn('perf', recordArguments(options.tasks, abilities), {
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
  });
  const script = spawn('perf', ['script', '--input', '-', '--show-lost-events'], {
    detached: true,
    stdio: [record.stdout ?? 'ignore', 'pipe', 'pipe'],
  });
  const failures = [record, script].map(failureOf);
  // Only `perf script` may read from it.
  record.stdout?.destroy();

  const control = (record.stdio[CONTROL_DESCRIPTOR] as Writable | undefined)?.on('error', () => undefined);
  (record.stdio[ACKNOWLEDGE_DESCRIPTOR] as Readable | undefined)?.on('error', () => undefined).resume();
  // perf 5.10 does not know this command, but any line wakes it, and it passes over those that it does not know.
  const waker = setInterval(() => control?.writableLength === 0 && control.write('ping\n'), WAKE_EVERY_MILLISECONDS);
  const stop = (): void => void record.kill('SIGINT');
  signal.addEventListener('abort', stop);

  async function* text(): AsyncGenerator<Buffer> {
    yield* script.stdout as AsyncIterable<Buffer>;
    const stopping = setTimeout(stop, MILLISECONDS_TO_EXPLAIN);
    const [recording, reading] = await Promise.all(failures);
    clearTimeout(stopping);
    if (!signal.aborted) throw new Error(recording ?? reading ?? explainFailure(''));
  }
  try {
    const bootTime = Date.now() / 1000 - Number(process.hrtime.bigint()) / 1e9;
    yield* shift(readLiveTrace('perf', text(), options, log), () => bootTime);
  } finally {
    clearInterval(waker);
    signal.removeEventListener('abort', stop);
    for (const child of [record, script]) child.kill('SIGKILL');
  }
}

/** Resolves when the process ends: with the reason, unless it ended well. */
function failureOf(child: ChildProcess): Promise<string | undefined> {
  let output = '';
  child.stderr?.on('data', (chunk: Buffer) => {
    output += chunk.toString();
    if (output.length > 2 * MOST_OUTPUT_KEPT)
      output = output.slice(0, MOST_OUTPUT_KEPT) + output.slice(-MOST_OUTPUT_KEPT);
  });
  return new Promise((resolve) => {
    child.on('error', (error: NodeJS.ErrnoException) => resolve(explainFailure(error.message, error.code)));
    child.on('close', (status, signal) => {
      // One that we stopped before it could speak must not hide the other's reason.
      const wasStopped = signal === 'SIGINT' && output === '';
      resolve(status === 0 || wasStopped ? undefined : explainFailure(output));
    });
  });
}
