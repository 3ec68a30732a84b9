import { expect, test } from 'vitest';
import { differencesOf } from './differences';

test('added fields and rounding are no difference', () => {
  expect(differencesOf({ rows: [{ mean: 0.3 }] }, { rows: [{ mean: 0.1 + 0.2, added: 1 }], more: [] })).toEqual([]);
});

test.each([
  [{ rows: [{ mean: 1 }] }, { rows: [{ average: 1 }] }, 'rows[].mean', 'missing'],
  [{ mean: 1e-12 }, { mean: 1.00000001e-12 }, 'mean', 'number'],
  [{ mean: null }, { mean: 0 }, 'mean', 'type'],
  [{ name: 'cpu' }, { name: 'disk' }, 'name', 'value'],
  [{ rows: [1, 2] }, { rows: [1] }, 'rows', 'length'],
  [{ rows: [] }, { rows: [1] }, 'rows', 'length'],
])('%j differs from %j', (released, today, field, kind) => {
  expect(differencesOf(released, today)).toMatchObject([{ field, kind }]);
});
