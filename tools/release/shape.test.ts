import { expect, test } from 'vitest';
import { breaksOf, shapeOf } from './shape';

const released = shapeOf([{ rows: [{ mean: 1 }, { mean: 2 }], limit: null }]);

test('an added field, or a figure that becomes known, is no break', () => {
  const today = shapeOf([{ rows: [{ mean: 3, added: '' }, { mean: null }], limit: 5, more: [] }]);
  expect(breaksOf(released, today)).toEqual([]);
});

test.each([
  [[{ average: 1 }], 'rows[].mean is missing'],
  [[{ mean: '1' }], 'rows[].mean was number, and is string'],
  [[{ mean: 1 }, { mean: '1' }], 'rows[].mean was number, and is number string'],
  [[{ mean: null }], 'rows[].mean was number, and is null'],
  [[{ mean: 1 }, {}], 'rows[].mean was number, and is absent number'],
])('rows of %j are a break', (rows, message) => {
  expect(breaksOf(released, shapeOf([{ rows, limit: null }]))).toEqual([message]);
});
