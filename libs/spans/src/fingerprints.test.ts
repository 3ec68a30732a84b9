import { expect, test } from 'vitest';
import { Fingerprints } from './fingerprints';

test('ids that differ by a digit are told apart, and none is forgotten as the set grows', () => {
  const ids = Array.from({ length: 50_000 }, (_, index) => index.toString(16).padStart(32, '0'));
  const seen = new Fingerprints();
  expect(ids.filter((id) => seen.add(id)).length).toBe(ids.length);
  expect(ids.filter((id) => seen.add(id))).toEqual([]);
});
