import { RANKS } from '@kneepoint/wording';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitScreen } from './screen';

const words = fc.array(fc.constantFrom('a', 'station', '数据库'.repeat(20), 'x'.repeat(250), '\x1b[2J\n', ''), {
  maxLength: 60,
  size: 'max',
});
const text = words.map((each) => each.join(' '));
const line = fc.record({
  label: fc.constantFrom('Note', 'A label that is too long'),
  text,
  remedy: fc.option(text, { nil: undefined }),
  rank: fc.constantFrom(...Object.values(RANKS)),
});

test('whatever its lines hold, a screen is at most 30 rows of 100 columns', async () => {
  const parts = fc.array(line, { minLength: 2, maxLength: 20, size: 'max' });
  const check = (lines, rowsTaken) => {
    const rows = fitScreen(lines, rowsTaken);
    expect(rows.length + rowsTaken).toBeLessThanOrEqual(30);
    expect(Math.max(...rows.map((row) => row.replace(/[数据库]/g, '..').length))).toBeLessThanOrEqual(100);
    expect(rows.join('')).not.toMatch(/\p{Cc}/u);
  };
  await fc.assert(fc.property(parts, fc.integer({ min: 0, max: 8 }), check), { seed: 1, numRuns: 30 });
});

test('the graver lines are kept in their own order, the rest are counted, and a remedy outlasts its message', () => {
  const lineOf = (label, rank) => ({ label, rank, text: 'words' });
  const rows = fitScreen([
    lineOf('Verdict:', RANKS.answer),
    ...Array.from({ length: 40 }, () => lineOf('Note', RANKS.aside)),
    lineOf('Target', RANKS.asked),
    { label: 'To improve', rank: RANKS.answer, text: 'long '.repeat(200), remedy: 'Do this.' },
  ]);
  expect(rows).toHaveLength(30);
  expect(rows.slice(-6, -4)).toEqual(['Target      words', expect.stringContaining('18 more remarks')]);
  expect(rows.at(-1).trim()).toBe('Do this.');
});
