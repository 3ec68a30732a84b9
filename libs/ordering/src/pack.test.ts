import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from './pack';

test('plain data comes back as it went', () => {
  const property = fc.property(
    fc.jsonValue(),
    fc.string({ unit: 'binary', maxLength: 400, size: 'max' }),
    (value, text) => {
      const data = [value, text, text, '\ud800', '\udc00', undefined, -0, NaN, Infinity];
      expect(unpack(pack(data))).toEqual(data);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a station named __proto__ stays a key', () => {
  const text = '{"__proto__":{"cpu":1},"cpu":{"__proto__":0.5}}';
  expect(JSON.stringify(unpack(pack(JSON.parse(text))))).toBe(text);
});
