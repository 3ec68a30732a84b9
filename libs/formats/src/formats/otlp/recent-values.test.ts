import { expect, test } from 'vitest';
import { RecentValues, viewOf } from './recent-values';

test('a run is found wherever it lies, and never for one that differs in a byte or in length', () => {
  const recent = new RecentValues();
  const find = (text) => recent.find(viewOf(Buffer.from(`..${text}.`)), 2, 2 + text.length);
  const keep = (text) => recent.keep(viewOf(Buffer.from(text)), 0, text.length, text);
  // More than there are slots, so that many meet in one.
  const texts = Array.from(
    { length: 20_000 },
    (_, index) => `${'a'.repeat(index % 7)}${index}${'z'.repeat(index % 5)}`,
  );
  for (const text of texts) keep(text);
  expect(texts.filter((text) => (find(text) ?? text) !== text)).toEqual([]);
  expect(find(texts.at(-1))).toBe(texts.at(-1));
  for (const text of ['', 'abc', 'x'.repeat(257)]) expect([keep(text), find(text)]).toEqual([text, undefined]);
});
