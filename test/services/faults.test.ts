import { startInflux, startKafka } from '@kneepoint/services';
import { simulate } from '@kneepoint/simulator';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { start, toJsonLines } from '../support/command';
import {
  PROMPT,
  eventually,
  expectEqualToReplay,
  ownService,
  services,
  testDatabase,
  testTopics,
} from '../support/services';

const KILLS = Number(process.env.KNEEPOINT_TEST_KILLS ?? 2);
const SEED = Number(process.env.KNEEPOINT_TEST_SEED ?? 1);
const LATENESS = 2;
const WINDOW = ['--window', '10s', '--lateness', `${LATENESS}s`];

/** Each fault has this many seconds of events sent around it. It is no multiple of the window, so faults fall all over one. */
const SECONDS_A_FAULT = 23;

const model = {
  users: 8,
  thinkTime: 0.6,
  stations: [
    { name: 'cpu', visits: 2, serviceTime: 0.04, servers: 2 },
    { name: 'disk', visits: 1, serviceTime: 0.03 },
  ],
};

test.skipIf(!services?.canStart)(
  `after ${KILLS} kills of each stage and every other fault, InfluxDB holds just what replay gives`,
  { timeout: 240_000 + 30_000 * KILLS },
  async () => {
    const generator = mersenne(SEED);
    const random = () => uniformFloat64(generator);
    const [kafka, influx] = await Promise.all([ownService(startKafka), ownService(startInflux)]);
    const [topics, database] = [
      await testTopics({ partitions: 3, brokers: kafka.address }),
      testDatabase(influx.address),
    ];
    const commands = {
      ingest: ['ingest', ...topics.flags, ...PROMPT, ...WINDOW, '--checkpoint-every', '1s'],
      predictor: ['predictor', ...topics.flags, '--influx', database.target, '--session-timeout', '3s'],
    };
    const stages = { ingest: start(commands.ingest), predictor: start(commands.predictor) };
    const reading = (stage) => eventually(() => stage.output.stderr).toContain('"Reading"');

    // Each fault is given `feed`, which sends its share of the events, and does its damage while that goes on.
    const kill = (name) => async (feed) => {
      await reading(stages[name]);
      const feeding = feed();
      await sleep(1200 * random());
      expect(await stages[name].stop('SIGKILL')).toMatchObject({ status: null });
      stages[name] = start(commands[name]);
      await feeding;
    };
    const secondConsumers = async (feed) => {
      const others = [start(commands.ingest), start(commands.predictor)];
      await Promise.all([feed(), ...others.map(reading)]);
      await feed();
      expect(others[0].output.stderr).toMatch(/events\[\d\]/);
      const [, ...outcomes] = await Promise.all([feed(), ...others.map((other) => other.stop())]);
      expect(outcomes).toMatchObject([{ status: 0 }, { status: 0 }]);
    };
    const influxDown = async (feed) => {
      await reading(stages.predictor);
      await influx.stop();
      await feed();
      await eventually(() => stages.predictor.output.stderr).toContain('is unavailable');
      await sleep(4000);
      await influx.start();
    };
    const brokerRestart = async (feed) => {
      await feed();
      await kafka.stop();
      await sleep(3000);
      await kafka.start();
    };
    const faults = [
      ...Array(KILLS)
        .fill([kill('ingest'), kill('predictor')])
        .flat(),
      secondConsumers,
      influxDown,
      brokerRestart,
    ]
      .map((fault) => [random(), fault])
      .sort(([left], [right]) => left - right);

    // Systems stop at different times, and events come out of order by up to the lateness.
    const duration = SECONDS_A_FAULT * (faults.length + 2);
    const delivered = ['a', 'b', 'c', 'd', 'e']
      .flatMap((system, index) => [...simulate(model, { system, seed: SEED + index, duration: duration - 17 * index })])
      .map((event) => ({ event, at: event.end + LATENESS * random() }))
      .sort((left, right) => left.at - right.at);
    let now = 0;
    const feed = async () => {
      for (const until = now + SECONDS_A_FAULT; now < until; now++) {
        const events = delivered
          .filter(({ at }) => at >= now && (at < now + 1 || now === duration - 1))
          .map(({ event }) => event);
        const messages = [...new Set(events.map(({ system }) => system))].map((key) => ({
          key,
          value: toJsonLines(events.filter(({ system }) => system === key)),
        }));
        if (random() < 0.1) messages.push(...messages);
        if (random() < 0.05)
          messages.push({ key: 'a', value: Buffer.from([255, 0, 123]) }, { key: 'b', value: '{"job":1,"end":"soon"}' });
        if (random() < 0.02)
          messages.push({ key: 'c', value: '{"job":"u1","station":"cpu","kind":"cpu","arrive":9e9,"end":9.1e9}' });
        await topics.send('events', messages);
        await sleep(40);
      }
    };

    for (const [, fault] of faults) await fault(feed);
    expect(now).toBe(duration);
    const input = toJsonLines(delivered.map(({ event }) => event));
    await expectEqualToReplay(database, ['-', ...WINDOW], {
      input,
      address: influx.address,
      ignored: ['malformed', 'duplicate', 'late', 'wild'],
    });
    const [skipped] = await database.query(
      'SELECT sum(malformed) AS malformed, sum(duplicate) AS duplicate FROM kneepoint_pipeline',
    );
    expect(Math.min(skipped.malformed, skipped.duplicate)).toBeGreaterThan(0);
    for (const stage of Object.values(stages)) expect(await stage.stop()).toMatchObject({ status: 0 });
  },
);
