import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, runJson, scratch, start } from '../support/command';
import { eventually, logOf, services, testDatabase, testTopics } from '../support/services';
import { canTrace, startUsers } from '../support/workload';

const isAllowed = canTrace();
if (!isAllowed)
  console.error('SKIPPED: the tests of collect that trace this host, because perf is missing or not allowed to.');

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

  test('writes a file that replays', async () => {
    const folder = scratch();
    expect(
      await run(['collect', '--tasks', startUsers(2), '--output', 'host.jsonl', '--duration', '6s'], { folder }),
    ).toMatchObject({ status: 0 });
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
])('collect explains a perf that %s', async (_, script, message) => {
  const folder = scratch(script ? { perf: `#!/bin/sh\n${script}\n` } : {});
  if (script) chmodSync(join(folder, 'perf'), 0o755);
  const outcome = await run(['collect', '--tasks', '^x', '--output', '-'], { variables: { PATH: folder } });
  expect(logOf(outcome).at(-1)).toMatchObject({ level: 'error', message: expect.stringContaining(message) });
  expect(outcome.status).toBe(1);
});
