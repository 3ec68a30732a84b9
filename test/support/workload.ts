import { spawn, spawnSync } from 'node:child_process';
import { onTestFinished } from 'vitest';

/** Whether this user may trace the scheduler. The probe's filter matches no task. */
export function canTrace() {
  const probe = [
    'record',
    '--all-cpus',
    '--event',
    'sched:sched_wakeup',
    '--filter',
    'comm == "kneepoint-none"',
    '--output',
    '-',
    'true',
  ];
  return spawnSync('perf', probe, { stdio: 'ignore' }).status === 0;
}

/** Real processes that each sleep for 80 ms, then compute for 3 ms. They end with the test, or after two minutes. */
export function startUsers(count) {
  const name = `kneepoint${process.pid % 1e5}u`;
  const program = `
    process.title = '${name}';
    const nothing = new Int32Array(new SharedArrayBuffer(4));
    for (const end = Date.now() + 120000; Date.now() < end; ) {
      Atomics.wait(nothing, 0, 0, 160 * Math.random());
      for (const until = performance.now() + 3; performance.now() < until; );
    }`;
  const users = Array.from({ length: count }, () =>
    spawn(process.execPath, ['--single-threaded', '--eval', program], { stdio: 'ignore' }),
  );
  onTestFinished(() => users.forEach((user) => user.kill('SIGKILL')));
  return `^${name}`;
}
