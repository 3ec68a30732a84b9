import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, runJson, scratch, start } from '../support/command';
import { eventually, logOf, services, testDatabase, testTopics } from '../support/services';
import { canTrace, startUsers } from '../support/workload';

const isAllowed = canTrace();
if (!isAllowed)
  console.error('SKIPPED: the tests of collect that trace this host, because perf is missing or not allowed to.');

/** A line of shell that refuses an option as perf does: by name, and then with some 7 kB of usage. */
const refusing = (option, shown = option) =>
  `case "$*" in *--${option}*) printf '  Error: unknown option \`%s\\047\\n%7000s\\n' ${shown} usage >&2; exit 129;; esac`;

function folderWithPerf(script) {
  const folder = scratch({ perf: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, 'perf'), 0o755);
  return folder;
}

describe.skipIf(!isAllowed)('collect, on a real workload,', () => {
  test.skipIf(!services)('reaches InfluxDB through Kafka while it runs, at the time of day', async () => {
    const [topics, database, begun] = [await testTopics(), testDatabase(), Date.now()];
    const collector = start(['collect', '--tasks', startUsers(4), '--system', 'host', ...topics.flags]);
    start(['ingest', ...topics.flags, '--window', '3s', '--lateness', '1s', '--flush-after', '1h']);
    start(['predictor', ...topics.flags, '--influx', database.target]);
    await eventually(async () => (await database.rows('kneepoint_system')).length).toBeGreaterThanOrEqual(3);

    const window = (await database.rows('kneepoint_system'))[2];
    expect(window).toMatchObject({ system: 'host', users: expect.closeTo(4, 1), bottleneck: 'cpu' });
    expect(window.time / 1000).toBeGreaterThan(begun);
    expect(window.time / 1000).toBeLessThan(Date.now());
    expect(Math.abs(window.think_time / 0.08 - 1)).toBeLessThan(0.25);
    expect(await collector.stop()).toMatchObject({ status: 0 });
  });

  test('writes a file that replays, even with a perf that has no --synth, as in Linux 5.10 and 5.15', async () => {
    const realPerf = execFileSync('sh', ['-c', 'command -v perf'], { encoding: 'utf8' }).trim();
    const folder = folderWithPerf(`${refusing('synth', 'synth=no')}\nexec '${realPerf}' "$@"`);
    const variables = { PATH: `${folder}:${process.env.PATH}` };
    const flags = ['--tasks', startUsers(2), '--output', 'host.jsonl', '--duration', '6s'];
    expect(await run(['collect', ...flags], { folder, variables })).toMatchObject({ status: 0 });
    const [{ users, stations }] = await runJson(['replay', 'host.jsonl', '--window', 'all'], { folder });
    expect(users).toBeCloseTo(2, 0);
    expect(stations[0].name).toBe('cpu');
  });
});

test.each([
  ['is missing', undefined, 'perf is not installed'],
  [
    'may not trace',
    'echo "Error: No permissions to read /sys/kernel/tracing/events/sched/sched_switch" >&2; exit 129',
    'Run as root, or with CAP_PERFMON',
  ],
  ['is too old', refusing('control'), 'This perf is too old: it has no --control. collect needs perf 5.10 or later'],
])('collect explains a perf that %s', async (_, script, message) => {
  const folder = script ? folderWithPerf(script) : scratch();
  const outcome = await run(['collect', '--tasks', '^x', '--output', '-'], { variables: { PATH: folder } });
  expect(logOf(outcome).at(-1)).toMatchObject({ level: 'error', message: expect.stringContaining(message) });
  expect(outcome.status).toBe(1);
});
