import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cheapestIn } from './search';

const MOST = 9;

test('finds what trying every point finds, whatever the prices', async () => {
  const axis = fc.record({
    price: fc.integer({ min: 1, max: 30 }),
    wait: fc.integer({ min: 1, max: 40 }),
    busy: fc.nat(4),
  });
  const property = fc.property(
    fc.array(axis, { minLength: 1, maxLength: 4 }),
    fc.double({ min: 1, max: 4, noNaN: true }),
    (axes, slack) => {
      const cost = (point) => axes.reduce((total, { price }, index) => total + price * point[index], 0);
      const time = (point) =>
        axes.reduce((total, { wait, busy }, index) => total + wait / Math.max(0, point[index] - busy), 0);
      const high = axes.map(() => MOST);
      const excess = (point) => time(point) / (slack * time(high));
      const all = axes.reduce(
        (points) => points.flatMap((point) => Array.from({ length: MOST }, (_, value) => [...point, value + 1])),
        [[]],
      );
      const { point, isCheapest } = cheapestIn({ low: axes.map(() => 1), high }, { cost, excess }, high, Infinity);
      expect([isCheapest, excess(point) <= 1]).toEqual([true, true]);
      expect(cost(point)).toBe(Math.min(...all.filter((each) => excess(each) <= 1).map(cost)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('keeps the present choice among equals, and says when it stopped early', () => {
  const problem = { cost: ([left, right]) => left + right, excess: ([left, right]) => 10 / (left + right) };
  const box = { low: [1, 1], high: [20, 20] };
  expect(cheapestIn(box, problem, [3, 7], Infinity)).toEqual({ point: [3, 7], isCheapest: true });
  expect(cheapestIn(box, problem, [3, 7], 0)).toEqual({ point: [3, 7], isCheapest: false });
});
