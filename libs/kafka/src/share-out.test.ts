import { expect, test } from 'vitest';
import { shareOut } from './share-out';

const task = (topicName, partition, weight) => ({ places: [{ topicName, partition }], weight });
const light = Array.from({ length: 8 }, (_, partition) => task('light', partition, 1));

test('whoever has the heavy task gets fewer of the rest', () => {
  const shares = shareOut([...light, task('heavy', 0, 2)], 2);
  expect(shares.map((places) => places.map(({ topicName }) => topicName).join(' '))).toEqual([
    'heavy light light light',
    'light light light light light',
  ]);
});

test('members beyond the tasks get nothing', () => {
  expect(shareOut(light.slice(0, 2), 3).map(({ length }) => length)).toEqual([1, 1, 0]);
});
