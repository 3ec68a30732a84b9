import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { stopIdleTimer } from './idle-timer';

stopIdleTimer();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function connection() {
  const queue = new RequestQueue({ maxInFlightRequests: 1, requestTimeout: 30_000, logger: { debug: vi.fn() } });
  const sent = [];
  const ask = (correlationId) =>
    queue.push({
      entry: { correlationId, resolve: vi.fn() },
      expectResponse: true,
      sendRequest: () => sent.push(correlationId),
    });
  return { queue, sent, ask, answer: (correlationId) => queue.fulfillRequest({ correlationId }) };
}

test('a request waits its turn, and no timer is left once all are answered', () => {
  const { sent, ask, answer } = connection();
  ask(1);
  ask(2);
  vi.advanceTimersByTime(100);
  expect(sent).toEqual([1]);
  answer(1);
  expect(sent).toEqual([1, 2]);
  answer(2);
  vi.advanceTimersByTime(100);
  expect(vi.getTimerCount()).toBe(0);
});

test('a throttled request goes out when the throttle ends, even if that is put off', () => {
  const { queue, sent, ask } = connection();
  queue.maybeThrottle(500);
  ask(1);
  vi.advanceTimersByTime(400);
  queue.maybeThrottle(500);
  vi.advanceTimersByTime(499);
  expect(sent).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(sent).toEqual([1]);
  expect(vi.getTimerCount()).toBe(0);
});
