import { afterEach, expect, test, vi } from 'vitest';
import { pace } from './pace';

const clock = vi.hoisted(() => ({ milliseconds: 0 }));
vi.mock('node:timers/promises', () => ({ setTimeout: async (delay) => void (clock.milliseconds += delay) }));
afterEach(() => vi.restoreAllMocks());

test('events go out as they come due at the given speed, and stragglers at once', async () => {
  vi.spyOn(performance, 'now').mockImplementation(() => clock.milliseconds);
  async function* batches() {
    yield [100, 100.1, 110].map((end) => ({ end }));
    yield [105, 130].map((end) => ({ end }));
  }
  const sent = [];
  for await (const batch of pace(batches(), 10)) sent.push(...batch.map(({ end }) => [end, clock.milliseconds]));
  expect(sent).toEqual([
    [100, 0],
    [100.1, 0],
    [110, 1000],
    [105, 1000],
    [130, 3000],
  ]);
});
