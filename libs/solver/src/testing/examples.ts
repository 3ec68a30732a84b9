import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

export function example(name) {
  return JSON.parse(readFileSync(new URL(`../../../../examples/models/${name}.json`, import.meta.url), 'utf8'));
}

/** The value must round to the printed text, at however many decimals that has. */
export function expectDigits(value, printed) {
  expect(value.toFixed(printed.split('.')[1]?.length ?? 0)).toBe(printed);
}

export function expectRelative(value, truth, tolerance = 1e-9) {
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThanOrEqual(tolerance * Math.abs(truth));
}

export const total = (values) => values.reduce((left, right) => left + right, 0);

/** No NaN, no infinity and nothing negative, however deep. */
export function expectSensible(value, path = 'solution') {
  if (typeof value === 'number' && !(value >= 0 && value < Infinity)) expect.fail(`${path} is ${value}`);
  if (value && typeof value === 'object')
    for (const [key, each] of Object.entries(value)) expectSensible(each, `${path}.${key}`);
}
