import { expect, test } from 'vitest';
import { JsonSplitter } from './json-splitter';

function split(text, size = Infinity) {
  const found = [];
  const splitter = new JsonSplitter(
    { isRecord: (path) => path.at(-2) === 'spans', record: (value, _, line) => found.push([line, value]), leave() {} },
    { file: 'file', damaged: (problem, line) => found.push([line, problem]), legacyEncoding() {} },
  );
  const bytes = Buffer.from(text);
  for (let from = 0; from < bytes.length; from += size) splitter.write(bytes.subarray(from, from + size));
  splitter.finish();
  return found;
}

test.each([1, 2, 3, 7, Infinity])('records and their lines are found in chunks of %d bytes', (size) => {
  const awkward = { name: 'é}]"\\', spans: [{ inner: 1 }] };
  const text = `\uFEFF{"note":"spans","other":[{}],\r\n"spans":[\r${JSON.stringify(awkward)},\n{"b":2}]}`;
  expect(split(text, size)).toEqual([
    [3, awkward],
    [4, { b: 2 }],
  ]);
});

test.each([
  ['{"spans":[{"name":"cut', 'the line is cut short'],
  ['{"spans":[{"kind":2,', 'the line is cut short'],
  ['{"spans":[{"kind":two}]}', 'not valid JSON: "{\\"kind\\":two}"'],
  ['{"spans":[{]}', 'not valid JSON: unexpected ]'],
  ['collector restarted', 'not valid JSON: "collector restarted"'],
  ['['.repeat(100_000), 'the JSON is nested more than 200 deep'],
])('bad line %# costs only itself', (line, problem) => {
  expect(split(`{"spans":[{"a":1}]}\n${line}\n{"spans":[{"b":2}]}`)).toEqual([
    [1, { a: 1 }],
    [2, problem],
    [3, { b: 2 }],
  ]);
});

test.each([
  ['{\n"spans":[{"a":1},\n{"b"', 'file:3: the JSON is cut short'],
  ['{"spans":[{"a":1},{"b"', 'file:1: the JSON is cut short'],
  ['{\n"spans":[{"a":1}}', 'file:2: not valid JSON: unexpected }'],
  [`{"spans":[{"a":"${'x'.repeat(65 * 2 ** 20)}"}]}`, 'file:1: a record is over 64 MB'],
])('damaged document %# is refused', (text, message) => {
  expect(() => split(text, 65_536)).toThrow(message);
});
