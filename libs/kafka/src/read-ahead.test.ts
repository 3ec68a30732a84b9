import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ReadAhead } from './read-ahead';

const hasResolved = (promise) => Promise.race([promise.then(() => true), setImmediate(false)]);

test('reading goes on up to the limit, and then waits for as many batches as make room', async () => {
  const ahead = new ReadAhead(100);
  const [first, second, third] = Array.from({ length: 3 }, () => Promise.withResolvers());
  expect(await hasResolved(ahead.add(30, first.promise))).toBe(true);
  expect(await hasResolved(ahead.add(70, second.promise))).toBe(true);
  const room = ahead.add(50, third.promise);
  first.resolve();
  expect(await hasResolved(room)).toBe(false);
  second.resolve();
  expect(await hasResolved(room)).toBe(true);
});

test('with no room, each batch is waited for', async () => {
  const { promise, resolve } = Promise.withResolvers();
  const room = new ReadAhead(0).add(1, promise);
  expect(await hasResolved(room)).toBe(false);
  resolve();
  expect(await hasResolved(room)).toBe(true);
});
