import { startKafka } from '@kneepoint/services';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { scratch, start } from '../support/command';
import {
  PROMPT,
  eventually,
  expectEqualToReplay,
  logOf,
  ownService,
  services,
  testDatabase,
  testTopics,
} from '../support/services';
import { copyOfShop, shopBatches, toProtobuf } from '../support/spans';

const KILLS = Number(process.env.KNEEPOINT_TEST_KILLS ?? 2);
const SEED = Number(process.env.KNEEPOINT_TEST_SEED ?? 1);
/** The long run also restarts a broker, which must then be its own. */
const IS_LONG = KILLS > 2;

/** With five partitions, the process that cuts a lone system's windows has work enough, and the others sum them. */
const SETUPS = [
  { label: 'two systems', partitions: 6, model: ['--window', '10s', '--system-attribute', 'service.namespace'] },
  { label: 'one system', partitions: 5, model: ['--window', '10s', '--system', 'shop'], sharesSums: true },
];
const SECONDS_A_RECORDING = 90;

/** About 17 s of spans, so that faults fall all over a window. */
const BATCHES_A_FAULT = 145;
const BATCHES_A_SEND = 10;

test.skipIf(!services?.canStart).for(SETUPS)(
  `with $label on three span processes, ${KILLS} kills, one joining and leaving, and a slow partition, InfluxDB holds what replay gives`,
  { timeout: 240_000 + 30_000 * KILLS },
  async ({ partitions, model, sharesSums }) => {
    const generator = mersenne(SEED);
    const random = () => uniformFloat64(generator);
    const kafka = IS_LONG ? await ownService(startKafka) : undefined;
    const topics = await testTopics({ brokers: kafka?.address });
    const topic = `${topics.prefix}.otlp`;
    await topics.admin.createTopics({ topics: [{ topic, numPartitions: partitions }], waitForLeaders: false });
    await eventually(() => topics.size('otlp').catch(() => undefined)).toBe(0);
    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target, '--session-timeout', '3s']);
    const spanFlags = ['--span-topic', topic, '--trace-wait', '10s', '--checkpoint-every', '2s'];
    const ingest = () => start(['ingest', ...topics.flags, ...PROMPT, ...model, ...spanFlags]);
    const stages = [ingest(), ingest(), ingest()];
    const ended = [];
    const reading = (stage) => eventually(() => stage.output.stderr).toContain('"Reading"');

    // Each fault is given `feed`, which sends its share of the spans, and does its damage while that goes on.
    const kill = async (feed) => {
      await Promise.all(stages.map(reading));
      const victim = Math.floor(stages.length * random());
      const feeding = feed();
      await sleep(1500 * random());
      ended.push(await stages[victim].stop('SIGKILL'));
      stages[victim] = ingest();
      await feeding;
    };
    const joinAndLeave = async (feed) => {
      const other = ingest();
      await Promise.all([feed(), reading(other)]);
      // Among four, the one that cuts a lone system's windows has no spans to read.
      expect(other.output.stderr).toMatch(sharesSums ? /otlp(?:\.by-system)?\[\d\]/ : /otlp\[\d\]/);
      const [output] = await Promise.all([other.stop(), feed()]);
      expect(output.status).toBe(0);
      ended.push(output);
    };
    const slowPartition = async (feed) => {
      await Promise.all(stages.map(reading));
      await feed({ slow: Math.floor(partitions * random()) });
    };
    const brokerRestart = async (feed) => {
      await feed();
      await kafka.stop();
      await sleep(3000);
      await kafka.start();
    };
    const faults = [...Array(KILLS).fill(kill), joinAndLeave, slowPartition, ...(IS_LONG ? [brokerRestart] : [])]
      .map((fault) => [random(), fault])
      .sort(([left], [right]) => left - right);

    // Two shops share the topic, and one of them stops early. The last partition stays idle.
    const recorded = shopBatches();
    const count = BATCHES_A_FAULT * (faults.length + 1);
    const rounds = Array.from(
      { length: Math.ceil(count / recorded.length) },
      (_, round) => SECONDS_A_RECORDING * round,
    );
    const [north, south] = ['north', 'south'].map((name) =>
      rounds.flatMap((later) => copyOfShop(recorded, name, later)),
    );
    const batches = north
      .slice(0, count)
      .map((batch, index) => (index < 0.6 * count ? [...batch, ...south[index]] : batch));
    const unsent = batches.map((batch, index) => ({ partition: index % (partitions - 1), value: toProtobuf(batch) }));
    const feed = async ({ slow } = {}) => {
      const share = unsent.splice(0, BATCHES_A_FAULT);
      const held = share.filter(({ partition }) => partition === slow % (partitions - 1));
      const prompt = share.filter((message) => !held.includes(message));
      while (prompt.length > 0) {
        const messages = prompt.splice(0, BATCHES_A_SEND);
        await topics.send('otlp', random() < 0.1 ? [...messages, ...messages] : messages);
        await sleep(100);
      }
      if (held.length > 0) await topics.send('otlp', held);
    };

    for (const [, fault] of faults) await fault(feed);
    expect(unsent).toEqual([]);
    await expectEqualToReplay(database, [join(scratch({ spans: toProtobuf(batches.flat()) }), 'spans'), ...model]);
    if (sharesSums) {
      const pieces = await topics.read(`ingest.${topic}.by-piece`);
      expect(pieces.some(({ value }) => value.includes('"byQueueLength"'))).toBe(true);
    }
    const outputs = await Promise.all(stages.map((stage) => stage.stop()));
    expect(outputs.map(({ status }) => status)).toEqual([0, 0, 0]);
    const lines = [...ended, ...outputs].flatMap(logOf);
    expect(lines.filter(({ level, message }) => level === 'error' || /No usable|late/.test(message))).toEqual([]);
  },
);
