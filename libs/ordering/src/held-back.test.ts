import { afterEach, expect, test, vi } from 'vitest';
import { HeldBack } from './held-back';

/** Some 10 MB, which is more than is kept in memory. */
const batches = Array.from({ length: 100 }, (_, batch) => [{ batch, text: 'x'.repeat(100_000) }]);

function holding(all) {
  const held = new HeldBack();
  for (const batch of all) held.hold(batch);
  return held;
}

afterEach(() => vi.unstubAllEnvs());

test('batches come back in order, once', () => {
  const held = holding(batches);
  expect([...held.release()]).toEqual(batches);
  expect([...held.release()]).toEqual([]);
});

test('nothing is lost where there is no disk to wait on', () => {
  vi.stubEnv('TMPDIR', '/no/such/folder');
  expect([...holding(batches).release()]).toEqual(batches);
});
