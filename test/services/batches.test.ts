import { simulate } from '@kneepoint/simulator';
import { describe, expect, test } from 'vitest';
import { run, runJson, start, toJsonLines } from '../support/command';
import { logOf, services, testTopics } from '../support/services';

const GZIP = 1;
const MEGABYTE = 2 ** 20;
const model = { users: 6, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.03 }] };
const events = [...simulate(model, { system: 'web', duration: 20 })];
const halves = [events.slice(0, 100), events.slice(100)].map((half) => ({ key: 'web', value: toJsonLines(half) }));
const blanks = (count, bytes) => Array(count).fill({ key: 'web', value: Buffer.alloc(bytes, ' ') });

/** The broker itself packs each batch again in the topic's codec, as a Java producer would. */
async function topicWith(codec, ...partitions) {
  const settings = { 'compression.type': codec, 'max.message.bytes': String(8 * MEGABYTE) };
  const topics = await testTopics({ partitions: partitions.length, settings });
  for (const [partition, batches] of partitions.entries()) {
    for (const batch of batches) {
      const messages = batch.map((message) => ({ ...message, partition }));
      await topics.send('events', messages, { compression: GZIP });
    }
  }
  return topics;
}

describe.skipIf(!services)('on real Kafka,', () => {
  test.each(['gzip', 'snappy', 'lz4', 'zstd'])(
    'a batch of over 64 MB in %s goes to the dead-letter topic, and what follows is read',
    async (codec) => {
      const topics = await topicWith(codec, [[halves[0]], blanks(65, MEGABYTE), [halves[1]]]);
      const ingest = start(['ingest', ...topics.flags, '--checkpoint-every', '300ms']);
      await topics.ingested();
      expect(logOf(await ingest.stop()).at(-1)).toMatchObject({ events: events.length, malformed: 1 });
      const reason = `the batch of 65 messages from offset 1 takes over 64 MB to unpack from ${codec}`;
      expect(await topics.read('dead-letter')).toMatchObject([{ reason }]);
      if (codec === 'zstd')
        expect((await run(['replay', '--from-topic', 'events', ...topics.flags])).stderr).toContain(reason);
    },
  );

  test('batches that are too much for one fetch are all read', async () => {
    const large = blanks(33, MEGABYTE);
    const others = [...simulate(model, { system: 'other', duration: 20 })];
    const topics = await topicWith('zstd', [large, large, halves], [large, large, [{ value: toJsonLines(others) }]]);
    expect(await runJson(['replay', '--from-topic', 'events', ...topics.flags])).toEqual(
      expect.arrayContaining(await runJson(['replay', '-'], { input: toJsonLines([...events, ...others]) })),
    );
  });
});
