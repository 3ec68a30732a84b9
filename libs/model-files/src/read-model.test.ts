import { ModelError } from '@kneepoint/model';
import { solve } from '@kneepoint/solver';
import { fuzz, jmva, saved } from '@kneepoint/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readModel } from './index';

describe('a model file', () => {
  const model =
    '{\n"users": 2, // people\n"thinkTime": 1,\n"stations": [\n{"name": "cpu", "visits": 1, "serviceTime": 1},\n]\n}';

  test('may have comments, trailing commas and a byte-order mark', async () => {
    expect((await readModel(saved(`\uFEFF${model}`), { users: 5 })).model).toMatchObject({ users: 5, thinkTime: 1 });
  });

  test.each([
    [model.replace('"serviceTime": 1', '"serviceTime": -1'), 'trace:5: stations[0].serviceTime: must be'],
    [model.replace('"thinkTime": 1,', '"thinkTime": 1'), 'trace:4: not valid JSON: comma expected'],
    [model.replace('"thinkTime"', '"users"'), 'trace:3: "users" is given twice'],
    ['['.repeat(200_000), 'nested too deeply'],
  ])('names the line of fault %#', async (text, message) => {
    await expect(readModel(saved(text))).rejects.toThrow(message);
  });
});

test('a model of a million empty values is refused before it is parsed', async () => {
  const values = `[${'{},'.repeat(650_000)}{}]`;
  await expect(readModel(saved(`{"stations":${values}}`))).rejects.toThrow('has over 1,200,000 values');
});

const stations = [
  ['delaystation', 'name="d"', [1, 2], [0, 0]],
  ['listation', 'name="l" servers="2"', [3, 0.1], [1, 0.2]],
  ['ldstation', 'name="v"', [1, '0.2;0.1'], [1, '0.4;0.2']],
];
const example = (name) => readFileSync(new URL(`../../../examples/models/${name}`, import.meta.url));

test.each([
  ['JMVA of one class', example('web-shop.jmva')],
  ['JMVA of two', jmva({ x: 'population="2"', y: 'rate="0.5"' }, stations, 'd')],
  ...['moore-mts', 'mixed-classes', 'connection-pool'].map((name) => [name, example(`${name}.json`)]),
])('a damaged model (%s) is solved or refused', (_, sound) =>
  fuzz(sound, async (path) => {
    const { model, locate } = await readModel(path);
    try {
      expect(solve(model).responseTime).toBeGreaterThan(0);
    } catch (error) {
      throw error instanceof ModelError ? locate(error) : error;
    }
  }),
);
