import { readOtlpMessage } from '@kneepoint/formats';
import { Packer, Unpacker, messageOfPacked, packedOfMessage } from '@kneepoint/packing';
import { SpanTally, eventsOfTrace } from '@kneepoint/spans';
import { Partitioners } from 'kafkajs';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { likeliestHashing, partitionOf } from './hashing';
import { packSpan, unpackSpan } from './pack-spans';
import { packTrace, partsOf, unpackTrace } from './pack-traces';

const IDS = Array.from({ length: 200 }, (_, index) => createHash('md5').update(String(index)).digest('hex'));

describe("a trace's partition", () => {
  test("is the Java client's under murmur2, as kafkajs computes it", () => {
    const partitionMetadata = Array.from({ length: 12 }, (_, partitionId) => ({ partitionId, leader: 0 }));
    const theirs = Partitioners.DefaultPartitioner();
    for (const key of IDS.map((id, index) => id.slice(index % 5)))
      expect(partitionOf(key, 'murmur2', 12)).toBe(theirs({ topic: 't', partitionMetadata, message: { key } }));
  });

  // FNV-1a's published test vectors. The Collector takes each for a signed number, and drops the remainder's sign.
  test.each([
    ['a', 0xe40c292c],
    ['foobar', 0xbf9cf968],
  ])("is the Collector's under FNV-1a, for %s", (key, hash) => {
    expect(partitionOf(key, 'fnv-1a', 1000)).toBe((2 ** 32 - hash) % 1000);
  });

  test.each([
    ['murmur2', (id) => partitionOf(id, 'murmur2', 2)],
    ['fnv-1a', (id) => partitionOf(id, 'fnv-1a', 2)],
    ['fnv-1a', (_, index) => index % 2],
  ])('is taken to be by %s, from where traces were found', (hashing, place) => {
    expect(likeliestHashing(new Map(IDS.map((id, index) => [id, place(id, index)])), 2)).toBe(hashing);
  });
});

function throughMessage(records, pack, unpack) {
  const packer = new Packer();
  for (const record of records) pack(packer, record);
  const unpacker = new Unpacker(packedOfMessage(messageOfPacked({}, packer.packed)));
  const unpacked = [];
  while (unpacker.hasMore) unpacked.push(unpack(unpacker));
  return unpacked;
}

describe('what is passed between members', () => {
  const options = { jobAttribute: 'http.request.header.x-session', systemAttribute: 'service.name' };
  const frames = gunzipSync(
    readFileSync(new URL('../../../../examples/recordings/checkout-06.otlp.pb.gz', import.meta.url)),
  );
  const recorded = [];
  for (let from = 0; from < frames.length; from += 4 + frames.readUInt32BE(from))
    recorded.push(...readOtlpMessage(frames.subarray(from + 4, from + 4 + frames.readUInt32BE(from)), options));
  const root = { traceId: 'odd', spanId: '1', service: 'web', operation: 'GET /', kind: 'server', start: 0, end: 9000 };
  const child = (spanId, more) => ({ ...root, spanId, parentId: '1', start: 1000, end: 2000, ...more });
  const odd = [
    { ...root, hasFailed: true, sampling: 0, job: '\ud800 "é\n' },
    child('2', { isDetached: true, service: 'mail' }),
    child('3', { kind: 'internal', role: 'pool', start: 3000, end: 4000 }),
    child('4', { kind: 'client', role: 'database', callee: 'postgresql', start: 4000, end: 5000 }),
    child('5', { isUnfinished: true }),
    child('6', { system: 'other', start: 6000, end: 7000 }),
  ];
  const spans = [...recorded, ...odd];

  test('spans come out as they went in', () => {
    const passed = spans.map((span, index) => ({
      partition: 3,
      offset: 2 ** 40 + index,
      index,
      heard: span.end,
      span,
    }));
    expect(throughMessage(passed, packSpan, unpackSpan)).toEqual(passed);
  });

  test('so do their events', () => {
    const traces = [...new Set(spans.map(({ traceId }) => traceId))].map((id) => {
      const own = spans.filter(({ traceId }) => traceId === id);
      return { id, events: eventsOfTrace(own, options, new SpanTally()), settlesAt: 1.7e15, hasRoot: true };
    });
    const parts = traces.flatMap((trace, index) => partsOf(trace, index % 2 === 0));
    expect(parts.flatMap(({ events }) => events)).toEqual(traces.flatMap(({ events }) => events));
    expect(throughMessage(parts, packTrace, unpackTrace)).toEqual(parts);
    for (const field of ['housekeepingId', 'failed', 'sampling', 'wait', 'background', 'spanFlaws', 'spanCallees'])
      expect(JSON.stringify(parts)).toContain(`"${field}"`);
  });

  test('a trace of 20,000 spans goes in parts that a broker takes', () => {
    const calls = Array.from({ length: 20_000 }, (_, index) =>
      child(`c${index}`, { kind: 'client', callee: `host${index}`, start: 10 * index, end: 10 * index + 5 }),
    );
    const events = eventsOfTrace([{ ...odd[0], end: 200_000 }, ...calls], options, new SpanTally());
    const parts = partsOf({ id: 'odd', events, settlesAt: 0, hasRoot: true }, false);
    expect(parts.flatMap((part) => part.events)).toHaveLength(events.length);
    for (const part of parts) {
      const packer = new Packer();
      packTrace(packer, part);
      expect(messageOfPacked({}, packer.packed).length).toBeLessThan(200_000);
    }
  });
});
