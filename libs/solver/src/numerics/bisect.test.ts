import { expect, test } from 'vitest';
import { bisect } from './bisect';

const isBelowRootTwo = (value) => value ** 2 < 2;

test('halves a given number of times, below zero too', () => {
  expect(bisect(0, 2, isBelowRootTwo, { steps: 3 })).toEqual({ low: 1.25, high: 1.5 });
  expect(bisect(-8, 0, (value) => value < -2.5, { steps: 3 })).toEqual({ low: -3, high: -2 });
});

test('halves to a relative width, however wide the start', () => {
  const { low, high } = bisect(0, 1e30, isBelowRootTwo, { width: 1e-12 });
  expect(low).toBeLessThan(Math.SQRT2);
  expect(high).toBeGreaterThanOrEqual(Math.SQRT2);
  expect(high - low).toBeLessThan(1.5e-12);
});
