import { simulate } from '@kneepoint/simulator';
import { summarize } from '@kneepoint/testing';
import { Fleet } from '@kneepoint/tracking';
import { shiftSummary } from '@kneepoint/windows';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromBytes, toBytes } from './bytes';
import { PackedHistories } from './packed-histories';
import { Packer, Part } from './parts';
import { SavingPace } from './saving-pace';

describe('bytes', () => {
  test('give back any plain data exactly', async () => {
    await fc.assert(
      fc.property(fc.anything({ stringUnit: 'binary' }), (value) => {
        expect(fromBytes(toBytes(value))).toEqual(value);
      }),
      { seed: 1, numRuns: 200 },
    );
    const edges = [-0, NaN, -Infinity, -41, -40, 199, 200, -(2 ** 15), 2 ** 15, -(2 ** 31), 2 ** 31, 2 ** 53, 0.1];
    const odd = [edges, 'half \ud83d', '\ufeffmarked', 'x'.repeat(100_000), Array(70_000).fill(0.5), [undefined]];
    expect(fromBytes(toBytes(odd))).toEqual(odd);
    expect(JSON.stringify(fromBytes(toBytes(JSON.parse('{"__proto__":{"a":1},"b":2}'))))).toBe(
      '{"__proto__":{"a":1},"b":2}',
    );
  });

  test('give back a long list of counts, whatever else is in it and wherever', () => {
    const counts = Array.from({ length: 40 }, (_, index) => (index - 10) ** 3);
    for (const other of [7, 2 ** 15, -0, 0.5, 'text', null, undefined, counts]) {
      const lists = [0, 20, 39].map((place) => counts.with(place, other));
      expect(fromBytes(toBytes(lists))).toEqual(lists);
    }
  });

  test('that were stored stay readable', () => {
    const body = [249, 41, 40, 248, 44, 43, 244, 0xe8, 3, 246, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f, 247, 41];
    const stored = Buffer.concat([Buffer.from([24, 0, 0, 0, ...body]), Buffer.from('["a","b"]')]);
    expect(fromBytes(stored)).toEqual({ a: [3, 1000, 0.5, 'b'] });
  });
});

test('a part that is held twice is stored once, and one that was never read is packed again whole', () => {
  const layout = { first: new Part(), list: [{ own: new Part([new Part()]) }] };
  const large = Array(1000).fill(0.5);
  const pair = [large, [1]];
  const bytes = new Packer().pack({ first: [2], list: [{ own: pair }, { own: pair }] }, layout);
  expect(bytes.length).toBeLessThan(10_000);

  const packer = new Packer();
  const changed = packer.pack({ first: [3], list: packer.unpack(bytes, layout).list }, layout);
  const { first, list } = new Packer().unpack(changed, layout);
  expect([first, list[0].own]).toEqual([[3], pair]);
  expect(list[1].own).toBe(list[0].own);
});

test('packed histories, moved to another process midway, give the results of those that are kept as they are', () => {
  const stations = [
    { name: 'cpu', visits: 2, serviceTime: 0.02, servers: 2 },
    { name: 'disk', visits: 1, serviceTime: 0.02 },
  ];
  const windows = [10, 20, 30, 20].flatMap((users, step) =>
    summarize(simulate({ users, thinkTime: 1, stations }, { duration: 100, seed: step }), { length: 25 })
      .slice(1, 3)
      .map((window) => shiftSummary(window, 50 * step)),
  );
  const plain = new Fleet();
  let histories = new PackedHistories();
  for (const window of windows) {
    const moved = new PackedHistories();
    for (const [system, bytes] of histories.bytes()) moved.restoreBytes(system, bytes);
    histories = moved;
    const packed = new Fleet({}, histories);
    for (const [system, isProvisional] of [
      ['a', true],
      ['b', false],
      ['a', false],
    ]) {
      const given = { ...window, system };
      expect(packed.add(given, isProvisional).result).toEqual(plain.add(given, isProvisional).result);
    }
  }
  expect(plain.stateOf('a').history.loads.filter(({ digest }) => digest)).toHaveLength(2);
  expect(JSON.stringify([...histories.values()])).toBe(JSON.stringify([...plain.save()]));
});

test('partitions share the pace of saving, until they are taken away', () => {
  const pace = new SavingPace();
  const leaving = new AbortController();
  for (const signal of [leaving.signal, new AbortController().signal]) pace.share(signal);
  expect([pace.waitAfter(0, 100), pace.waitAfter(40e6, 100)]).toEqual([2000, 20_000]);
  leaving.abort();
  expect(pace.waitAfter(0, 100)).toBe(1000);
});
