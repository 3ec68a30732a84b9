import { simulate } from '@kneepoint/simulator';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { example, run, runJson, start, toJsonLines } from '../support/command';
import { eventually, services, testDatabase, testTopics } from '../support/services';

const MEASUREMENTS = [
  'kneepoint_system',
  'kneepoint_station',
  'kneepoint_transition',
  'kneepoint_curve',
  'kneepoint_pipeline',
];
const model = { users: 6, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.03 }] };
const simulated = (system, seed = 1) => [...simulate(model, { system, seed, duration: 108 })];

/** Every point up to `until` seconds must be there and equal to replay's, and there must be no other. */
async function expectEqualToReplay(live, replayArguments, until, options = {}) {
  const replayed = testDatabase();
  await runJson(['replay', ...replayArguments, '--influx', replayed.target], options);
  for (const measurement of MEASUREMENTS) {
    const closed = (await replayed.rows(measurement)).filter((row) => row.time <= until * 1e6);
    expect(closed.length).toBeGreaterThan(4);
    expect(await live.rows(measurement)).toEqual(closed);
  }
}

/** Runs the predictor until it has caught up. */
async function predictAll(topics, database) {
  const predictor = start(['predictor', ...topics.flags, '--influx', database.target]);
  await topics.predicted();
  return predictor.stop();
}

describe.skipIf(!services)('through real Kafka into real InfluxDB,', () => {
  test.each([
    ['timeshare-12', '^user-', 830],
    ['postgres-28', '^postgres', 1325],
  ])("the recording %s gives replay's points for every closed window", async (name, tasks, lastClosed) => {
    const [topics, database] = [await testTopics(), testDatabase()];
    const recording = [example(`recordings/${name}.perf.txt.gz`), '--tasks', tasks];
    const windows = ['--window', '5s', '--servers', 'disk=2'];
    const stages = [
      start(['ingest', ...topics.flags, ...windows]),
      start(['predictor', ...topics.flags, '--influx', database.target]),
    ];
    expect(await run(['publish', ...recording, ...topics.flags])).toMatchObject({ status: 0 });
    await topics.ingested();
    await topics.predicted();
    await expectEqualToReplay(database, [...recording, ...windows], lastClosed);
    for (const stage of stages) expect(await stage.stop()).toMatchObject({ status: 0, stdout: '' });
  });

  test('ingest stopped in the middle of a window goes on where it was, over several systems and partitions', async () => {
    const [topics, database] = [await testTopics({ partitions: 3 }), testDatabase()];
    const events = ['a', 'b', 'c', 'd'].flatMap(simulated).sort((left, right) => left.end - right.end);
    for (const [from, to] of [
      [0, 47],
      [47, 108],
    ]) {
      const input = toJsonLines(events.filter(({ end }) => end >= from && end < to));
      await runJson(['publish', '-', ...topics.flags], { input });
      const ingest = start(['ingest', ...topics.flags, '--window', '10s']);
      await topics.ingested();
      await ingest.stop();
    }
    expect(await topics.size('windows')).toBe(40);
    await predictAll(topics, database);
    await expectEqualToReplay(database, ['-', '--window', '10s'], 100, { input: toJsonLines(events) });
  });

  test("another producer's events take their system from the key, and bad messages are counted", async () => {
    const [topics, database] = [await testTopics({ partitions: 1 }), testDatabase()];
    const lines = simulated('unused').map((event) => JSON.stringify({ ...event, system: undefined }));
    const values = [lines[0], `${lines[1]}\n{"job":"x"}\n`, null, 'rubbish', ...lines.slice(2)];
    await topics.send(
      'events',
      values.map((value) => ({ key: 'web', value })),
    );
    await topics.send('windows', [{ key: 'web', value: '{"version":1}' }]);

    const ingest = start(['ingest', ...topics.flags, '--window', '10s']);
    await topics.ingested();
    expect((await ingest.stop()).stderr).toMatch(/events\[0\]@1 line 2: station: is missing[^]*2 malformed records/);
    expect((await predictAll(topics, database)).stderr).toMatch(/windows\[0\]@0: not a window summary/);
    expect((await database.rows('kneepoint_pipeline'))[0]).toMatchObject({ system: 'web', malformed: 2 });
    const results = await runJson(['replay', '-', '--window', '10s'], { input: lines.join('\n') });
    expect((await database.rows('kneepoint_system')).map((row) => row.response_predicted)).toEqual(
      results.slice(0, 10).map((result) => result.predicted.responseTime),
    );
  });

  test('the predictor waits out an InfluxDB outage and loses nothing', async () => {
    const [topics, database] = [await testTopics(), testDatabase()];
    const link = await switchableLink(database.target);
    const predictor = start(['predictor', ...topics.flags, '--influx', link.target]);
    await eventually(() => predictor.output.stderr).toContain('Reading');
    link.setUp(false);

    const input = toJsonLines(simulated('a'));
    await runJson(['publish', '-', ...topics.flags, '--speed', '200x'], { input });
    start(['ingest', ...topics.flags, '--window', '10s']);
    await topics.ingested();
    await eventually(() => predictor.output.stderr).toContain('Retrying');
    expect(await database.rows('kneepoint_system')).toEqual([]);
    link.setUp(true);
    await topics.predicted();
    await expectEqualToReplay(database, ['-', '--window', '10s'], 100, { input });
  });

  test("the predictor stops at a later release's summary, and leaves it for that release", async () => {
    const [topics, database] = [await testTopics({ partitions: 1 }), testDatabase()];
    await topics.send('windows', [{ key: 'web', value: '{"version":99,"system":"web"}' }]);
    for (const attempt of ['first', 'second']) {
      const outcome = await run(['predictor', ...topics.flags, '--influx', database.target]);
      expect(outcome, attempt).toMatchObject({ status: 1, stderr: expect.stringContaining('upgrade the predictor') });
    }
  });
});

/** Passes bytes to the real server, except while it is switched off. */
async function switchableLink(target) {
  const url = new URL(target);
  const { hostname, port } = url;
  const sockets = new Set();
  let isUp = true;
  const server = createServer((client) => {
    if (!isUp) return client.destroy();
    const upstream = connect(Number(port), hostname);
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => undefined));
    return client.pipe(upstream).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const setUp = (value) => {
    isUp = value;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => (setUp(false), void server.close()));
  url.host = `127.0.0.1:${server.address().port}`;
  return { target: url.href, setUp };
}
