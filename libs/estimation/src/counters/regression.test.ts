import { expect, test } from 'vitest';
import { regress } from './regression';

const rowsOf = (output) =>
  Array.from({ length: 30 }, (_, index) => {
    const inputs = [10 + ((7 * index) % 13), 5 + ((5 * index) % 11)];
    return { inputs, output: output(inputs, index), weight: 1 };
  });

test('three wild rows in thirty do not move the costs', () => {
  const rows = rowsOf(([reads, writes], index) => 2 * reads + 5 * writes + Math.sin(index) + (index % 10 ? 0 : 300));
  const [read, write] = regress(rows, [{}, {}]).values;
  expect(Math.abs(read - 2)).toBeLessThan(0.1);
  expect(Math.abs(write - 5)).toBeLessThan(0.1);
});

test('a cost that would be negative is 0, and the other is fitted again without it', () => {
  const rows = rowsOf(([reads, writes]) => 3 * reads - 0.2 * writes);
  expect(regress(rows, [{}, { mayBeNegative: true }]).values[1]).toBeCloseTo(-0.2);
  const [read, write] = regress(rows, [{}, {}]).values;
  expect(write).toBe(0);
  // Writes average 10 to the reads' 16.
  expect(read).toBeCloseTo(3 - (0.2 * 10) / 16, 1);
});
