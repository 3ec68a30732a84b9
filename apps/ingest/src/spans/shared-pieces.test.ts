import { readOtlpMessage } from '@kneepoint/formats';
import { SpanTally, eventsOfTrace } from '@kneepoint/spans';
import { Windower } from '@kneepoint/windows';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { SharedPieces } from './shared-pieces';

const lines = gunzipSync(
  readFileSync(new URL('../../../../examples/recordings/shop-08.otlp.jsonl.gz', import.meta.url)),
);
const traces = new Map();
for (const line of lines.toString().trim().split('\n'))
  for (const span of readOtlpMessage(Buffer.from(line), {}))
    traces.set(span.traceId, [...(traces.get(span.traceId) ?? []), span]);
const recorded = [...traces.values()]
  .flatMap((spans) => eventsOfTrace(spans, {}, new SpanTally()))
  .map((event, index) => (index % 5 === 0 && event.station === 'payments' ? { ...event, start: event.arrive } : event))
  .sort((left, right) => left.end - right.end);
const events = recorded.flatMap((event) => [event, { ...event, job: `${event.job} again` }]);

const SETTINGS = { servers: new Map([['shop', 2]]), hosts: new Map([['payments', 'elsewhere']]) };

function summedHere(options) {
  const windower = new Windower(options);
  return [...windower.add(events), ...windower.finish()];
}

/** Four members with a partition each. The first cuts the windows. */
function group(options) {
  const topic = [[], [], [], []];
  const members = topic.map(
    (_, partition) =>
      new SharedPieces(partition, {
        tag: 'tag',
        partitions: topic.length,
        isOwn: (other) => other === partition,
        write: async (messages) => {
          for (const { key, value, partition } of messages) topic[partition].push({ key, bytes: value });
        },
      }),
  );
  const [first] = members;
  let isSharing = true;
  const windower = new Windower(options, (count, pack) => (isSharing ? first.offer(count, pack) : undefined));
  return {
    topic,
    first,
    windower,
    async deliver(...partitions) {
      for (const partition of partitions) {
        await Promise.all(members.map((member) => member.send()));
        members[partition].receive(topic[partition].splice(0));
      }
      return windower.takeSums();
    },
    finish() {
      isSharing = false;
      return windower.finish();
    },
  };
}

afterEach(() => vi.useRealTimers());

test.each([
  ['a window each', { length: 10, ...SETTINGS }],
  ['several to a window', { length: 30, foldEvery: 1500 }],
])('pieces that are answered out of order give the same windows: %s', async (_, options) => {
  const { first, windower, deliver, finish } = group(options);
  const summaries = [];
  for (let from = 0; from < events.length; from += 5000) {
    summaries.push(...windower.add(events.slice(from, from + 5000)));
    summaries.push(...(await deliver(3, 2, 0)), ...(await deliver(1, 0)));
  }
  expect(first.summedElsewhere).toBeGreaterThan(3);
  expect([...summaries, ...finish()]).toEqual(summedHere(options));
});

test('a piece that takes several messages is put together, unless the first was missed', async () => {
  const options = { length: 80, lateness: 0 };
  const whole = group(options);
  const closed = whole.windower.add(events);
  await whole.first.send();
  const longest = Math.max(...whole.topic.map(({ length }) => length));
  expect(longest).toBeGreaterThan(1);
  expect([...closed, ...(await whole.deliver(1, 2, 3, 0)), ...whole.finish()]).toEqual(summedHere(options));

  const cut = group(options);
  cut.windower.add(events);
  await cut.first.send();
  cut.topic.find(({ length }) => length === longest).shift();
  await cut.deliver(1, 2, 3, 0);
  expect(cut.first.isWaiting).toBe(true);
});

test('a piece that gets no answer is summed after all, and a late answer changes nothing', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const options = { length: 10 };
  const { first, windower, deliver, finish } = group(options);
  const summaries = windower.add(events);
  expect(first.sumOverdue()).toBe(false);
  expect(() => [...windower.save()]).toThrow('summed elsewhere');
  vi.advanceTimersByTime(60_000);
  expect(first.sumOverdue()).toBe(true);
  summaries.push(...windower.takeSums());
  expect(await deliver(1, 2, 3, 0)).toEqual([]);
  expect([...summaries, ...finish()]).toEqual(summedHere(options));
});

test('a checkpoint waits for pieces that are away only in a backlog, and not for ever', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const options = { length: 10, lateness: 0 };
  const { first, windower, deliver, finish } = group(options);
  const quarter = Math.ceil(events.length / 4);
  const summaries = [];
  const sendQuarter = (index) => {
    summaries.push(...windower.add(events.slice(index * quarter, (index + 1) * quarter)));
    expect(first.isWaiting).toBe(true);
  };

  sendQuarter(0);
  expect(first.settleForCheckpoint({ isBehind: true })).toBe(false);
  vi.advanceTimersByTime(9000);
  summaries.push(...(await deliver(1, 2, 3, 0)));
  expect(first.settleForCheckpoint({ isBehind: true })).toBe(true);

  sendQuarter(1);
  expect(first.settleForCheckpoint({ isBehind: true })).toBe(false);
  vi.advanceTimersByTime(9000);
  expect(first.settleForCheckpoint({ isBehind: true })).toBe(false);
  vi.advanceTimersByTime(1000);
  expect(first.settleForCheckpoint({ isBehind: true })).toBe(true);
  expect(first.isWaiting).toBe(false);

  sendQuarter(2);
  sendQuarter(3);
  expect(first.settleForCheckpoint({ isBehind: false })).toBe(true);
  expect([...summaries, ...windower.takeSums(), ...finish()]).toEqual(summedHere(options));
});
