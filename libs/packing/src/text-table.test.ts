import { expect, test } from 'vitest';
import { NO_TEXT, TextTable } from './text-table';

test.each([
  ['that differ only where they are not looked at', 50, (index) => `${1000 + index} /api/orders/{id}`],
  ['that outnumber the slots', 5000, (index) => (index === 0 ? '' : String(index))],
])('names %s are each listed once, before and after clearing', (_, count, nameOf) => {
  const table = new TextTable();
  const names = Array.from({ length: count }, (_, index) => nameOf(index));
  for (const order of [names, names.toReversed()]) {
    const places = [...order, ...order].map((name) => table.placeOfName(name));
    expect(places).not.toContain(NO_TEXT);
    expect(places.map((place) => table.texts[place])).toEqual([...order, ...order]);
    expect(table.texts).toHaveLength(1 + count);
    table.clear();
  }
});
