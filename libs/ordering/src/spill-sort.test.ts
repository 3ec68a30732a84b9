import { expect, test } from 'vitest';
import { SpillSort } from './spill-sort';

test.each([0, 5, 600, 2000])('%i records come back in order, and equal ones as they came', (length) => {
  const records = Array.from({ length }, (_, index) => ({ key: (index * 7919) % 101, index, text: 'é\n"' }));
  const compare = (left, right) => left.key - right.key;
  const sort = new SpillSort(compare, 600);
  for (const record of records) sort.add(record);
  expect([...sort.sorted()]).toEqual(records.toSorted(compare));
  sort.close();
});
