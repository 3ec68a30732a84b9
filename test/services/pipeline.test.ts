import { findFreePorts } from '@kneepoint/services';
import { simulate } from '@kneepoint/simulator';
import { describe, expect, test } from 'vitest';
import { example, run, runJson, start, toJsonLines } from '../support/command';
import {
  PROMPT,
  eventually,
  expectEqualToReplay,
  logOf,
  services,
  testDatabase,
  testTopics,
} from '../support/services';

const model = { users: 6, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.03 }] };
const simulated = (system, seed = 1) => [...simulate(model, { system, seed, duration: 108 })];
const WINDOW = ['--window', '10s'];

const startIngest = (topics, flags = WINDOW) => start(['ingest', ...topics.flags, ...PROMPT, ...flags]);
const startPredictor = (topics, database, flags = []) =>
  start(['predictor', ...topics.flags, '--influx', database.target, ...flags]);
const publish = (topics, events, flags = []) =>
  runJson(['publish', '-', ...topics.flags, ...flags], { input: toJsonLines(events) });

describe.skipIf(!services)('through real Kafka into real InfluxDB,', () => {
  test.each([
    ['timeshare-12', '^user-'],
    ['postgres-28', '^postgres'],
  ])("the recording %s gives replay's points for every window, the last included", async (name, tasks) => {
    const [topics, database] = [await testTopics(), testDatabase()];
    const recording = [example(`recordings/${name}.perf.txt.gz`), '--tasks', tasks];
    const windows = ['--window', '5s', '--servers', 'disk=2'];
    const stages = [startIngest(topics, windows), startPredictor(topics, database)];
    expect(await run(['publish', ...recording, ...topics.flags])).toMatchObject({ status: 0 });
    await expectEqualToReplay(database, [...recording, ...windows]);
    for (const stage of stages) expect(await stage.stop()).toMatchObject({ status: 0, stdout: '' });
  });

  test('ingest stopped in mid-window goes on from its checkpoint, though the events before it are gone', async () => {
    const [topics, database] = [await testTopics({ partitions: 3 }), testDatabase()];
    const events = ['a', 'b', 'c', 'd'].flatMap(simulated).sort((left, right) => left.end - right.end);
    await publish(
      topics,
      events.filter(({ end }) => end < 47),
    );
    const first = startIngest(topics, [...WINDOW, '--checkpoint-every', '1h', '--flush-after', '1h']);
    await eventually(() => topics.size('windows')).toBe(16);
    expect(await first.stop()).toMatchObject({ status: 0 });
    await topics.ingested();
    const topic = `${topics.prefix}.events`;
    await topics.admin.deleteTopicRecords({
      topic,
      partitions: [0, 1, 2].map((partition) => ({ partition, offset: '-1' })),
    });

    await publish(
      topics,
      events.filter(({ end }) => end >= 47),
    );
    startIngest(topics);
    startPredictor(topics, database);
    await expectEqualToReplay(database, ['-', ...WINDOW], { input: toJsonLines(events) });
    expect((await topics.read('windows')).filter((message) => !message.provisional)).toHaveLength(40);
  });

  test("a checkpoint larger than a broker's largest message is restored whole", async () => {
    const [topics, database] = [await testTopics({ partitions: 1 }), testDatabase()];
    const busy = { users: 600, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.0003 }] };
    const events = [...simulate(busy, { duration: 55 })];
    const windows = [...WINDOW, '--lateness', '20s'];
    await publish(
      topics,
      events.filter(({ end }) => end < 38),
    );
    const first = startIngest(topics, [...windows, '--checkpoint-every', '1h', '--flush-after', '1h']);
    await eventually(() => first.output.stderr).toContain('Caught up');
    await first.stop();
    expect(await topics.size('checkpoints')).toBeGreaterThan(3);
    await publish(
      topics,
      events.filter(({ end }) => end >= 38),
    );
    const second = startIngest(topics, windows);
    startPredictor(topics, database);
    await expectEqualToReplay(database, ['-', ...windows], { input: toJsonLines(events) });
    expect(second.output.stderr).not.toContain('No usable checkpoint');
  });

  test('what a silence showed of a window is erased when its system comes back, whatever its name', async () => {
    const [topics, database, name] = [await testTopics(), testDatabase(), 'ops\' C:\\data; "x"\n\\'];
    const events = simulated(name);
    // With its stays still to come, the window at first has only moves from terminal to terminal.
    const isEarly = ({ kind, end }) => end < 50 || (kind === 'terminal' && end < 54);
    const inOrder = [...events.filter(isEarly), ...events.filter((event) => !isEarly(event))];
    startIngest(topics);
    startPredictor(topics, database);
    await publish(topics, events.filter(isEarly));
    await eventually(() => database.rows('kneepoint_transition')).toContainEqual(
      expect.objectContaining({ source: 'terminal', target: 'terminal' }),
    );
    await publish(
      topics,
      events.filter((event) => !isEarly(event)),
    );
    await expectEqualToReplay(database, ['-', ...WINDOW], { input: toJsonLines(inOrder) });
  });

  test('ingest whose checkpoint is lost rebuilds its open windows from the events', async () => {
    const [topics, database, events] = [await testTopics(), testDatabase(), simulated('a')];
    await publish(
      topics,
      events.filter(({ end }) => end < 47),
    );
    const first = startIngest(topics);
    await topics.ingested();
    await first.stop();
    await topics.admin.deleteTopics({ topics: [`${topics.prefix}.checkpoints`] });
    await publish(
      topics,
      events.filter(({ end }) => end >= 47),
    );
    const second = startIngest(topics);
    startPredictor(topics, database);
    await expectEqualToReplay(database, ['-', ...WINDOW], { input: toJsonLines(events) });
    expect(second.output.stderr).toContain('No usable checkpoint');
  });

  test("another producer's events take their system from the key, and bad ones go to the dead-letter topic", async () => {
    const [topics, database] = [await testTopics({ partitions: 1 }), testDatabase()];
    const lines = simulated('unused').map((event) => JSON.stringify({ ...event, system: undefined }));
    const values = [lines[0], `${lines[1]}\n{"job":"x"}\n`, null, 'rubbish', ...lines.slice(2)];
    await topics.send(
      'events',
      values.map((value) => ({ key: 'web', value })),
    );
    await topics.send('windows', [{ key: 'web', value: '{"version":1}' }]);
    const ingest = startIngest(topics);
    startPredictor(topics, database);
    await expectEqualToReplay(database, ['-', ...WINDOW, '--system', 'web'], {
      input: lines.join('\n'),
      ignored: ['malformed'],
    });

    expect((await database.rows('kneepoint_pipeline'))[0]).toMatchObject({ system: 'web', malformed: 2 });
    expect((await topics.read('dead-letter')).sort((left, right) => left.source.localeCompare(right.source))).toEqual([
      { value: '{"job":"x"}', source: `${topics.prefix}.events[0]@1 line 2`, reason: 'station: is missing' },
      { value: 'rubbish', source: `${topics.prefix}.events[0]@3 line 1`, reason: 'not valid JSON: "rubbish"' },
      {
        value: '{"version":1}',
        source: `${topics.prefix}.windows[0]@0`,
        reason: expect.stringContaining('not a window summary'),
      },
    ]);
    expect(logOf(await ingest.stop()).at(-1)).toMatchObject({
      level: 'info',
      stage: 'ingest',
      events: lines.length,
      malformed: 2,
    });
    const reported = async () =>
      (await database.query(`SELECT sum(rejected) FROM kneepoint_stage WHERE stage = 'ingest'`))[0]?.sum;
    await eventually(reported).toBe(2);
  });

  test.each(['snappy', 'lz4', 'zstd'])('a topic that the broker keeps in %s is read', async (codec) => {
    const topics = await testTopics({ partitions: 1, settings: { 'compression.type': codec } });
    const input = toJsonLines(simulated('a'));
    await runJson(['publish', '-', ...topics.flags], { input });
    expect(await runJson(['replay', '--from-topic', 'events', ...topics.flags])).toEqual(
      await runJson(['replay', '-'], { input }),
    );
  });

  test("replay reads a topic's time range, and models stored summaries again without the events", async () => {
    const topics = await testTopics({ partitions: 2 });
    const stampedAt = (time, events) =>
      events.map((event) => ({ key: event.system, value: JSON.stringify(event), timestamp: String(time) }));
    const [hour, now] = [3_600_000, Date.now()];
    for (const [index, system] of ['early', 'wanted', 'late'].entries())
      await topics.send('events', stampedAt(now - (3 - index) * hour, simulated(system)));
    const replayOf = (flags) =>
      runJson(['replay', '-', ...WINDOW, ...flags], { input: toJsonLines(simulated('wanted')) });
    const range = ['--since', '150m', '--until', new Date(now - 1.5 * hour).toISOString()];
    expect(await runJson(['replay', '--from-topic', 'events', ...range, ...WINDOW, ...topics.flags])).toEqual(
      await replayOf([]),
    );

    startIngest(topics);
    const remodelled = async () =>
      (await runJson(['replay', '--from-topic', 'windows', '--servers', 'cpu=2', ...topics.flags])).filter(
        ({ system }) => system === 'wanted',
      );
    await topics.ingested();
    await eventually(remodelled).toEqual(await replayOf(['--servers', 'cpu=2']));
    expect(await run(['replay', '--from-topic', 'events', '--since', '1m', ...topics.flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no messages'),
    });
  });

  test('publish can move a recording to the present, with nothing stamped in the future', async () => {
    const [topics, before] = [await testTopics(), Date.now() / 1000];
    await runJson([
      'publish',
      example('recordings/postgres-08.perf.txt.gz'),
      '--tasks',
      '^postgres',
      '--speed',
      '100x',
      '--shift-to-now',
      ...topics.flags,
    ]);
    const after = Date.now() / 1000;
    const [{ start: first, end: last, observed }] = await runJson([
      'replay',
      '--from-topic',
      'events',
      '--window',
      'all',
      ...topics.flags,
    ]);
    expect(last).toBeGreaterThan(before);
    expect(last).toBeLessThan(after + 0.1);
    expect([last - first, observed.responseTime]).toEqual([expect.closeTo(70.6, 0), expect.closeTo(0.0044, 4)]);
  });

  test('a stage is live at once, and ready only while its services answer', async () => {
    const topics = await testTopics();
    const [waiting, working, silent] = await findFreePorts(0, 0, 0);
    const alone = start(['ingest', '--brokers', `127.0.0.1:${silent}`]);
    const stuck = startPredictor(topics, { target: `http://127.0.0.1:${silent}/db` }, [
      '--health-port',
      String(waiting),
    ]);
    startIngest(topics, ['--health-port', String(working)]);
    const statusOf = (port, route) =>
      fetch(`http://127.0.0.1:${port}${route}`).then(
        ({ status }) => status,
        () => 0,
      );
    await eventually(() => statusOf(working, '/readyz')).toBe(200);
    await eventually(() => statusOf(waiting, '/healthz')).toBe(200);
    expect(await statusOf(waiting, '/readyz')).toBe(503);
    await eventually(() => alone.output.stderr).toMatch(/Retrying[^]*Retrying/);
    for (const stage of [stuck, alone]) expect(await stage.stop()).toMatchObject({ status: 0 });
  });

  test("the predictor exits at a later release's summary, and leaves it for that release", async () => {
    const [topics, database] = [await testTopics({ partitions: 1 }), testDatabase()];
    await topics.send('windows', [{ key: 'web', value: '{"version":99,"system":"web"}' }]);
    for (const attempt of ['first', 'second']) {
      expect(await startPredictor(topics, database).finished, attempt).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('upgrade the predictor'),
      });
    }
  });
});
