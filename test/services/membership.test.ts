import { KafkaConnection, consumeInConcert } from '@kneepoint/kafka';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually, services, testTopics } from '../support/services';

/** A member whose first tick waits in the given part until it is released. `calls` lists what its workers were asked. */
async function startMember({ prefix }, part) {
  const connection = await KafkaConnection.create({ brokers: services.brokers.split(','), prefix });
  const topic = connection.nameOf('events');
  const stopping = new AbortController();
  const { promise: released, resolve: release } = Promise.withResolvers();
  const calls = [];
  const note = async (call) => void calls.push(call);
  const wait = async () => {
    if (calls.includes('waiting')) return;
    calls.push('waiting');
    await released;
    calls.push('released');
  };
  const running = consumeInConcert(connection, {
    group: 'members',
    topic,
    exchanges: [],
    writes: [],
    sessionTimeout: 6,
    signal: stopping.signal,
    onAssigned: (partitions) => partitions ?? calls.push('revoked'),
    tasks: () => [{ places: [{ topicName: topic, partition: 0 }], weight: 1 }],
    async createWorker() {
      calls.push('created');
      const worker = { handle: () => note('handled'), reach() {}, async tick() {}, close: () => note('closed') };
      return { ...worker, [part]: wait };
    },
  });
  const stop = () => {
    stopping.abort();
    return running;
  };
  onTestFinished(() => {
    release();
    return stop();
  });
  await eventually(() => calls).toContain('waiting');
  return { calls, release, stop };
}

describe.skipIf(!services)('on real Kafka,', () => {
  test.each(['beforeTick', 'afterTick'])('batches are handled during %s, but closing waits for it', async (part) => {
    const topics = await testTopics({ partitions: 1 });
    const { calls, release, stop } = await startMember(topics, part);
    await topics.send('events', [{ value: 'one' }]);
    await eventually(() => calls).toContain('handled');
    const stopped = stop();
    await sleep(200);
    release();
    await stopped;
    expect(calls.slice(0, 5)).toEqual(['created', 'waiting', 'handled', 'released', 'closed']);
  });

  test("after a rebalance, the next worker waits for the last one's writes", async () => {
    const topics = await testTopics({ partitions: 1 });
    const { calls, release } = await startMember(topics, 'afterTick');
    await startMember(topics, 'afterTick');
    await sleep(200);
    release();
    await eventually(() => calls.length).toBe(5);
    expect(calls).toEqual(['created', 'waiting', 'revoked', 'released', 'created']);
  });
});
