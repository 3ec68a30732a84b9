import { Kafka, Partitioners, logLevel } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { expect, inject, onTestFinished } from 'vitest';

export const services = inject('services');

const uniqueName = () => `test_${randomUUID().replaceAll('-', '')}`;

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });

/** A database of the test's own, read back over plain HTTP so that none of the product's code is in the way. */
export function testDatabase() {
  const name = uniqueName();
  const server = new URL(services.influx);
  const query = async (statement) => {
    const url = new URL('/query', server.origin);
    url.search = new URLSearchParams({
      db: name,
      epoch: 'u',
      u: decodeURIComponent(server.username),
      p: decodeURIComponent(server.password),
      q: statement,
    });
    const { results } = await (await fetch(url, { method: 'POST' })).json();
    const { columns, values = [] } = results[0].series?.[0] ?? {};
    return values.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])));
  };
  onTestFinished(() => query(`DROP DATABASE ${name}`));
  const rows = async (measurement) => {
    const keyOf = ({ system, time, station, source, target, step }) =>
      JSON.stringify([system, String(time).padStart(20), station, source, target, step]);
    return (await query(`SELECT * FROM ${measurement}`)).sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
  };
  return { name, target: new URL(`/${name}`, server).href, query, rows };
}

/** Topics of the test's own, and a client that stands for somebody else's producer. */
export async function testTopics({ partitions } = {}) {
  const prefix = uniqueName();
  const client = new Kafka({
    brokers: services.brokers.split(','),
    logLevel: logLevel.NOTHING,
    retry: { retries: 10, initialRetryTime: 200 },
  });
  const [admin, producer] = [client.admin(), client.producer({ createPartitioner: Partitioners.DefaultPartitioner })];
  await Promise.all([admin.connect(), producer.connect()]);
  const topics = ['events', 'windows'].map((topic) => `${prefix}.${topic}`);
  onTestFinished(async () => {
    await admin.deleteTopics({ topics: (await admin.listTopics()).filter((topic) => topics.includes(topic)) });
    await Promise.all([admin.disconnect(), producer.disconnect()]);
  });
  if (partitions)
    await admin.createTopics({
      topics: topics.map((topic) => ({ topic, numPartitions: partitions })),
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
    flags: ['--brokers', services.brokers, '--prefix', prefix],
    send: (topic, messages) => producer.send({ topic: `${prefix}.${topic}`, messages }),
    size,
    ingested: () => eventually(() => lag('ingest', 'events')).toBe(0),
    predicted: () => eventually(() => lag('predictor', 'windows')).toBe(0),
  };
}
