import { launch, stopService } from '@kneepoint/services';
import { Kafka, Partitioners, logLevel } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { expect, inject, onTestFinished } from 'vitest';
import { runJson, scratch } from './command';

export const services = inject('services');

const uniqueName = () => `test_${randomUUID().replaceAll('-', '')}`;

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });

export function rowsOf({ series = [] }) {
  return series.flatMap(({ tags, columns, values = [] }) =>
    values.map((row) => ({ ...tags, ...Object.fromEntries(columns.map((column, index) => [column, row[index]])) })),
  );
}

/** A database of the test's own, read back over plain HTTP so that none of the product's code is in the way. */
export function testDatabase(address = services.influx) {
  const name = uniqueName();
  const server = new URL(address);
  const request = async (statement) => {
    const url = new URL('/query', server.origin);
    url.search = new URLSearchParams({
      db: name,
      epoch: 'u',
      u: decodeURIComponent(server.username),
      p: decodeURIComponent(server.password),
      q: statement,
    });
    const { results } = await (await fetch(url, { method: 'POST' })).json();
    return results[0];
  };
  const query = async (statement) => rowsOf(await request(statement));
  onTestFinished(() => query(`DROP DATABASE ${name}`).catch(() => undefined));
  const rows = async (measurement) => {
    const keyOf = ({ system, time, station, source, target, step }) =>
      JSON.stringify([system, String(time).padStart(20), station, source, target, step]);
    return (await query(`SELECT * FROM ${measurement}`)).sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
  };
  const write = async (lines) => {
    const answer = await fetch(new URL(`/write?db=${name}`, server.origin), { method: 'POST', body: lines.join('\n') });
    expect(answer.status, await answer.text()).toBe(204);
  };
  return { name, target: new URL(`/${name}`, server).href, request, query, rows, write };
}

/** Topics of the test's own, and a client that stands for somebody else's producer. */
export async function testTopics({ partitions, brokers = services.brokers, settings = {} } = {}) {
  const prefix = uniqueName();
  const client = new Kafka({
    brokers: brokers.split(','),
    logLevel: logLevel.NOTHING,
    retry: { retries: 10, initialRetryTime: 200 },
  });
  const [admin, producer] = [client.admin(), client.producer({ createPartitioner: Partitioners.DefaultPartitioner })];
  await Promise.all([admin.connect(), producer.connect()]);
  const topics = ['events', 'windows'].map((topic) => `${prefix}.${topic}`);
  onTestFinished(async () => {
    await admin.deleteTopics({ topics: (await admin.listTopics()).filter((topic) => topic.startsWith(prefix)) });
    await Promise.all([admin.disconnect(), producer.disconnect()]);
  });
  if (partitions)
    await admin.createTopics({
      topics: topics.map((topic) => ({
        topic,
        numPartitions: partitions,
        configEntries: Object.entries(settings).map(([name, value]) => ({ name, value })),
      })),
      waitForLeaders: false,
    });

  const total = (offsets) => offsets.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
  const size = async (topic) => total(await admin.fetchTopicOffsets(`${prefix}.${topic}`));
  const lag = async (stage, topic) => {
    const [{ partitions: committed }] = await admin.fetchOffsets({
      groupId: `${prefix}.${stage}`,
      topics: [`${prefix}.${topic}`],
    });
    return (await size(topic)) - total(committed);
  };
  return {
    flags: ['--brokers', brokers, '--prefix', prefix],
    send: (topic, messages, options = {}) => producer.send({ topic: `${prefix}.${topic}`, messages, ...options }),
    size,
    admin,
    prefix,
    /** Everything in a topic, with its text and headers. */
    async read(topic) {
      const [consumer, messages, count] = [
        client.consumer({ groupId: uniqueName(), maxWaitTimeInMs: 100 }),
        [],
        await size(topic),
      ];
      await consumer.connect();
      await consumer.subscribe({ topic: `${prefix}.${topic}`, fromBeginning: true });
      const textOf = ({ value, headers }) => ({
        value: String(value),
        ...Object.fromEntries(Object.entries(headers).map(([name, text]) => [name, String(text)])),
      });
      await consumer.run({ eachMessage: async ({ message }) => void messages.push(textOf(message)) });
      await eventually(() => messages.length).toBeGreaterThanOrEqual(count);
      await consumer.disconnect();
      return messages;
    },
    ingested: () => eventually(() => lag('ingest', 'events')).toBe(0),
    predicted: (group = 'predictor') => eventually(() => lag(group, 'windows')).toBe(0),
  };
}

/** Ingest and predictor flags that make a test quick. */
export const PROMPT = ['--checkpoint-every', '300ms', '--flush-after', '1s', '--session-timeout', '3s'];

const MEASUREMENTS = [
  'kneepoint_system',
  'kneepoint_station',
  'kneepoint_transition',
  'kneepoint_upgrade',
  'kneepoint_user',
  'kneepoint_curve',
  'kneepoint_pipeline',
  'kneepoint_spans',
];

/** Waits until every point equals replay's, and there is no other. `ignored` are fields to leave out. */
export async function expectEqualToReplay(live, replayArguments, { ignored = [], address, ...options } = {}) {
  const replayed = testDatabase(address);
  await runJson(['replay', ...replayArguments, '--influx', replayed.target], options);
  const blanks = Object.fromEntries(ignored.map((field) => [field, undefined]));
  const rowsIn = async (database, measurement) =>
    (await database.rows(measurement)).map((row) => ({ ...row, ...blanks }));
  for (const measurement of MEASUREMENTS) {
    const expected = await rowsIn(replayed, measurement);
    // Events that were not made of spans have none of these, live or replayed.
    if (measurement !== 'kneepoint_spans') expect(expected.length).toBeGreaterThan(4);
    await eventually(() => rowsIn(live, measurement)).toEqual(expected);
  }
}

/** Starts a service that this test alone uses, and that it may stop and start. */
export async function ownService(startService) {
  const folder = scratch();
  let service = await startService(folder);
  onTestFinished(() => stopService(service));
  return {
    address: service.address,
    stop: () => stopService(service),
    start: async () => void (service = await launch(service)),
  };
}

export const logOf = ({ stderr }) =>
  stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
