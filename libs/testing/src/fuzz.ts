/** Sound files, damaged at random, must give sound results or an InputError. */
import { InputError } from '@kneepoint/trace';
import * as fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { saved } from './files';

const RUNS = {
  seed: Number(process.env.KNEEPOINT_TEST_SEED ?? 5),
  numRuns: Number(process.env.KNEEPOINT_TEST_RUNS ?? 150),
};

const TOKENS = [
  ...'0 -1 1e999 1e-300 99999999999999999999 . , : ; " \\ [ ] { } [] {} null true < > </ & &#0; <!-- __proto__ constructor terminal'.split(
    ' ',
  ),
  ...['\n', '\r', '\0', '\xff', ' '.repeat(3000), '9'.repeat(3000), '['.repeat(300), '-1 [0] '.repeat(200)],
];
const position = fc.nat({ max: 1e6 }).map((value) => (value * 7919) % 1_000_003);
const edits = fc.array(
  fc.tuple(
    fc.constantFrom('insert', 'word', 'word', 'word', 'cut', 'copy', 'byte'),
    position,
    position,
    fc.constantFrom(...TOKENS),
  ),
  { minLength: 1, maxLength: 3 },
);

function damage(sound, steps) {
  let text = Buffer.from(sound).toString('latin1');
  for (const [kind, first, second, token] of steps) {
    const words = [...text.matchAll(/"[^"]*"|[\w.]+/g)];
    const word = kind === 'word' && words[first % words.length];
    const at = word ? word.index : first % (text.length + 1);
    const [removed, added] = {
      insert: [0, token],
      word: [word?.[0]?.length ?? 0, word?.[0]?.startsWith('"') && second % 2 ? `"${token}"` : token],
      cut: [second % 40, ''],
      copy: [0, text.substr(second % (text.length + 1), 150)],
      byte: [1, String.fromCharCode(second % 256)],
    }[kind];
    text = text.slice(0, at) + added + text.slice(at + removed);
  }
  return Buffer.from(text, 'latin1');
}

/** Some damaged files must still be read, or the damage is not reaching past the first check. */
export async function fuzz(sound, use) {
  const path = saved(sound);
  await use(path);
  let accepted = 0;
  await fc.assert(
    fc.property(edits, async (steps) => {
      writeFileSync(path, damage(sound, steps));
      try {
        await use(path);
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain(path);
      }
    }),
    RUNS,
  );
  expect(accepted).toBeGreaterThan(0);
}
