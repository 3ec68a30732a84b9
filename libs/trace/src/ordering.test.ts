import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortNearly } from './ordering';

test("sortNearly gives the engine's order, ties included, whether or not it gives way", async () => {
  const byKey = (left, right) => left.key - right.key;
  const property = fc.property(fc.array(fc.nat(30), { maxLength: 120, size: 'max' }), (keys) => {
    const items = keys.map((key, index) => ({ key, index }));
    expect(sortNearly([...items], byKey)).toEqual(items.toSorted(byKey));
  });
  await fc.assert(property, { seed: 1 });
});
