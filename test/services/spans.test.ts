import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runJson, scratch, start } from '../support/command';
import {
  PROMPT,
  eventually,
  expectEqualToReplay,
  logOf,
  services,
  testDatabase,
  testTopics,
} from '../support/services';
import { SHOP, copyOfShop, exportTo, probedBatches, shopBatches, toJson, toProtobuf } from '../support/spans';

const MODEL = ['--window', '10s', '--system', 'shop'];

/** A topic as the Collector fills it, with no regard to traces. Its last partition stays empty. */
async function spanTopic(numPartitions = 4) {
  const topics = await testTopics();
  const topic = `${topics.prefix}.otlp`;
  await topics.admin.createTopics({ topics: [{ topic, numPartitions }], waitForLeaders: false });
  await eventually(() => topics.size('otlp').catch(() => undefined)).toBe(0);
  const messages = shopBatches().map((batch, index) => ({
    partition: index % 3,
    value: (index % 5 ? toProtobuf : toJson)(batch),
  }));
  const committed = async () => {
    const [{ partitions }] = await topics.admin.fetchOffsets({
      groupId: `${topics.prefix}.ingest.${topic}`,
      topics: [topic],
    });
    return partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
  };
  return {
    topics,
    topic,
    messages,
    async send(some) {
      for (let from = 0; from < some.length; from += 30) await topics.send('otlp', some.slice(from, from + 30));
    },
    checkpointed: async () => eventually(committed).toBe(await topics.size('otlp')),
    ingest: (...flags) =>
      start(['ingest', ...topics.flags, ...PROMPT, ...MODEL, '--span-topic', topic, '--trace-wait', '3s', ...flags]),
  };
}

describe.skipIf(!services)('spans through real Kafka', () => {
  test("give replay's points, across a silence, a kill, repeats and a standby", async () => {
    const { topics, topic, messages, send, checkpointed, ingest } = await spanTopic();
    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target]);
    await send(messages.slice(0, 250));
    const first = ingest();
    await eventually(() => first.output.stderr).toContain('"provisional":true');
    await checkpointed();
    await first.stop('SIGKILL');
    // Only the checkpoint can now tell of the traces that were open.
    await topics.admin.deleteTopicRecords({
      topic,
      partitions: [0, 1, 2].map((partition) => ({ partition, offset: '-1' })),
    });

    const second = ingest('--checkpoint-every', '1h', '--flush-after', '1h');
    const sent = await topics.size('windows');
    await send(messages.slice(245, 550));
    await eventually(() => topics.size('windows')).toBeGreaterThan(sent + 1);
    await second.stop('SIGKILL');

    const last = [ingest(), ingest()];
    await send(messages.slice(550));
    await expectEqualToReplay(database, [SHOP, ...MODEL]);
    const outputs = await Promise.all(last.map((stage) => stage.stop()));
    expect(outputs.map(({ status }) => status)).toEqual([0, 0]);
    // The killed stage may not have logged the repeats yet. Its successors must, and a rebalance may count them again.
    const skipped = outputs
      .flatMap(logOf)
      .map(({ message }) => Number(/^Skipped (\d+) repeated span/.exec(message)?.[1] ?? 0));
    expect(skipped.reduce((sum, count) => sum + count)).toBeGreaterThanOrEqual(
      shopBatches().slice(245, 250).flat().length,
    );
    expect([second.output, ...outputs].map(({ stderr }) => stderr).join()).not.toMatch(
      /No usable checkpoint|Lost the work|"error"/,
    );
  });

  test('a bad message is set aside, and other settings rebuild the windows not yet sent', async () => {
    const { topics, messages, send, checkpointed, ingest } = await spanTopic();
    await send([{ partition: 0, value: 'not spans' }, ...messages.slice(0, 300)]);
    const first = ingest('--flush-after', '1h');
    await eventually(() => first.output.stderr).toContain('Assembled traces');
    await first.stop();
    await checkpointed();
    expect(await topics.read('dead-letter')).toMatchObject([
      { value: 'not spans', reason: expect.stringContaining('not OTLP') },
    ]);

    const sent = await topics.size('windows');
    await send(messages.slice(300));
    const second = ingest('--flush-after', '1h', '--sampling', '10%');
    await eventually(() => second.output.stderr).toMatch(/No usable checkpoint[^]*keeping as few as 10%/);
    await second.stop();
    const ends = (await topics.read('windows')).map(({ value }) => JSON.parse(value).end);
    expect(sent).toBeGreaterThan(0);
    expect(ends.length).toBeGreaterThan(sent);
    expect(ends).toEqual(ends.map((_, index) => ends[0] + 10 * index));
  });

  test('probes, failures and renamed values are as in replay, though it stops while it waits for users', async () => {
    const { topics, send, checkpointed, ingest } = await spanTopic();
    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target]);
    const batches = probedBatches();
    const messages = batches.map((batch) => ({ partition: 0, value: toProtobuf(batch) }));
    await send(messages.slice(0, 3));
    const first = ingest('--trace-wait', '0.2s', '--flush-after', '1h');
    await eventually(() => first.output.stderr).toContain('Assembled traces');
    await first.stop();
    await checkpointed();

    await send(messages.slice(3));
    const second = ingest('--trace-wait', '0.2s');
    const file = join(scratch({ spans: toProtobuf(batches.flat()) }), 'spans');
    await expectEqualToReplay(database, [file, ...MODEL]);
    await eventually(() => second.output.stderr).toContain('for health checks, scrapes or other housekeeping');
  });

  test('a topic that is keyed by trace is assembled where it lies, by two processes that share the sums', async () => {
    // With this many partitions, the weights leave each process half of the sums.
    const { topics, topic, ingest } = await spanTopic(8);
    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target]);
    const stages = [1, 2].map(() => ingest('--checkpoint-every', '1h'));
    const batches = shopBatches().slice(0, 450);
    const idOf = (span) => span.spanContext().traceId;
    const byTrace = (batch) =>
      [...new Set(batch.map(idOf))].map((key) => ({
        key,
        value: toProtobuf(batch.filter((span) => idOf(span) === key)),
      }));
    for (const stage of stages) await eventually(() => stage.output.stderr).toMatch(/"Reading".*otlp\[/);
    for (let from = 0; from < batches.length; from += 30)
      await topics.send('otlp', batches.slice(from, from + 30).flatMap(byTrace));

    await expectEqualToReplay(database, [join(scratch({ spans: toProtobuf(batches.flat()) }), 'spans'), ...MODEL]);
    for (const output of await Promise.all(stages.map((stage) => stage.stop()))) {
      expect(logOf(output).some(({ message, spans }) => message === 'Assembled traces' && spans > 0)).toBe(true);
      expect(output.stderr).not.toContain('not partitioned by trace');
    }
    const stamps = await topics.read(`ingest.${topic}.by-trace`);
    expect(Math.max(...stamps.map(({ value }) => value.length))).toBeLessThan(200);
    const pieces = await topics.read(`ingest.${topic}.by-piece`);
    expect(pieces.some(({ value }) => value.includes('"byQueueLength"'))).toBe(true);
  });

  test("spans that miss their wait cast doubt on their own system's results", async () => {
    const { topics, send, ingest } = await spanTopic();
    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target]);
    const [north, south] = ['north', 'south'].map((name) => copyOfShop(shopBatches().slice(0, 300), name, 0));
    const delayed = south
      .slice(130, 160)
      .flatMap((batch) => batch.filter(({ parentSpanContext }) => parentSpanContext));
    const messages = north.map((batch, index) => {
      const prompt = south[index].filter((span) => !delayed.includes(span));
      return { partition: index % 4, value: toProtobuf([...batch, ...prompt]) };
    });
    await send(messages.slice(0, 230));
    const stage = ingest('--system-attribute', 'service.namespace');
    await eventually(() => stage.output.stderr).toMatch(/not partitioned by trace[^]*Assembled traces/);
    await send([{ partition: 0, value: toProtobuf(delayed) }, ...messages.slice(230)]);

    const late = async () => {
      const rows = await database.query('SELECT sum(late) AS late FROM kneepoint_spans GROUP BY system');
      return Object.fromEntries(rows.map(({ system, late }) => [system, late]));
    };
    await eventually(late).toEqual({ north: 0, south: delayed.length });
    const results = await runJson(['replay', '--from-topic', 'windows', ...topics.flags]);
    const doubted = results.filter(({ findings }) => findings.some(({ code }) => code === 'late-spans'));
    expect(new Set(doubted.map(({ system }) => system))).toEqual(new Set(['south']));
  });

  test("collect puts a file's events on the topic, from spans that are posted to it", async () => {
    const topics = await testTopics();
    const collector = start(['collect', '--otlp-port', '0', '--trace-wait', '2s', '--system', 'shop', ...topics.flags]);
    await eventually(() => collector.output.stderr).toContain('Receiving OTLP');
    const traces = probedBatches();
    await exportTo(logOf(collector.output)[0].endpoint, traces);
    // They are sent once they have waited, with no need of later spans or of a stop.
    await eventually(() => topics.size('events').catch(() => 0)).toBeGreaterThan(0);
    expect(await collector.stop()).toMatchObject({ status: 0 });

    const figures = async (...input) =>
      (await runJson(['replay', ...input, ...MODEL])).map(({ end, failures, observed }) => [end, failures, observed]);
    const file = join(scratch({ spans: toProtobuf(traces.flat()) }), 'spans');
    expect(await figures('--from-topic', 'events', ...topics.flags)).toEqual(await figures(file));
  });

  test('publish keeps the sampling', async () => {
    const topics = await testTopics();
    const input = toProtobuf(shopBatches().slice(0, 10).flat());
    await runJson(['publish', '-', '--sampling', '0.5', ...topics.flags], { input });
    const events = (await topics.read('events')).flatMap(({ value }) =>
      value.split('\n').map((line) => JSON.parse(line)),
    );
    expect(new Set(events.map(({ kind, sampling }) => `${kind} ${sampling}`))).toEqual(
      new Set(['service undefined', 'terminal 0.5']),
    );
  });
});
