import { expect, test } from 'vitest';
import { addInterval, counterWindow, emptyCounters, mergeSummaries, parseSummary } from '../index';

function interval(index: number) {
  return {
    start: index * 15,
    seconds: 15,
    classes: [{ name: index % 3 ? 'read' : 'write', requests: index + 1, responseTime: 2 }],
    resources: [
      { name: 'cpu', kind: 'processors' as const, servers: index < 150 ? 2 : 4, busyTime: index % 7 },
      ...(index % 2 ? [{ name: 'pool', kind: 'pool' as const, busyTime: 3, completions: 5 }] : []),
    ],
    replicas: new Map([
      ['b', 1],
      ['a', index],
    ]),
  };
}

function windowOf(from: number, to: number) {
  const intervals = Array.from({ length: to - from }, (_, index) => interval(from + index));
  return counterWindow(
    { system: 'web', start: from * 15, end: to * 15 },
    intervals.reduce(addInterval, emptyCounters()),
  );
}

test('windows merged in any order equal one long window, which stays small', () => {
  const whole = windowOf(0, 200);
  expect(mergeSummaries(mergeSummaries(windowOf(0, 7), windowOf(7, 130)), windowOf(130, 200))).toEqual(whole);
  expect(mergeSummaries(mergeSummaries(windowOf(130, 200), windowOf(7, 130)), windowOf(0, 7))).toEqual(whole);
  expect(whole.counters?.slices.length).toBeLessThanOrEqual(64);
  expect(whole.counters?.resources).toMatchObject([
    { name: 'cpu', servers: 4, seconds: 3000, serverTime: 15 * (150 * 2 + 50 * 4) },
    { name: 'pool', seconds: 1500, busyTime: 300, completions: 500 },
  ]);
});

test('a window of counters is stored and opened whole', () => {
  const window = windowOf(0, 4);
  expect(parseSummary(JSON.stringify(window))).toEqual(window);
});
