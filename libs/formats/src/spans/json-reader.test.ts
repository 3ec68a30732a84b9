import { expect, test } from 'vitest';
import { JsonSplitter } from '../text/json-splitter';
import { createJsonReader } from './json-reader';

const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`;
const SOUND = '{"a":{"spans":[{"id":1},7,{"id":"é"}],"b":[[]]},"spans":[[2]]}';

/** All that a listener is told, with the bytes written in chunks of this size. */
function told(create, bytes, size) {
  const calls = [];
  const note =
    (name) =>
    (...given) =>
      calls.push(JSON.stringify([name, ...given]));
  const listener = { isRecord: (path) => path.at(-2) === 'spans', record: note('record'), leave: note('leave') };
  const reader = create(
    { ...listener, lost: note('lost') },
    { file: 'f', damaged: note('damaged'), legacyEncoding: note('legacy') },
  );
  try {
    for (let from = 0; from < bytes.length; from += size) reader.write(bytes.subarray(from, from + size));
    reader.finish();
  } catch (error) {
    calls.push(error.message);
  }
  return calls;
}

test.each([
  ['blank lines, and no last ending', `${SOUND}\n\n${SOUND}\r\n${SOUND}`],
  ['carriage returns', `${SOUND}\r${SOUND}\n{"spans":\r[{}]}\n${SOUND}\n`],
  ['a byte-order mark, and two on a line', `\ufeff${SOUND}\n${SOUND} ${SOUND}\n`],
  ['damage', `${SOUND}\n{"spans":[{"id":1},{"id":x},{"id":2}]}\n{"spans":[{"id\n12\n${SOUND}\n{"spans":[{`],
  ['a document of many lines, some of them JSON', `{"spans":[\n{"id":1}\n,\n{"spans":[{}]}\n]}\n${SOUND}\n`],
  ['nesting at the limit and past it', `{"spans":[${nested(198)}]}\n{"spans":[${nested(199)}]}\n${SOUND}\n`],
  ['Windows-1252', Buffer.from(`${SOUND}\n${SOUND}\n`, 'latin1')],
])('whole lines are read just as the splitter reads them, with %s', (_, content) => {
  const bytes = Buffer.from(content);
  for (const size of [7, Infinity]) {
    const expected = told((listener, problems) => new JsonSplitter(listener, problems), bytes, size);
    expect(expected.length).toBeGreaterThan(10);
    expect(told(createJsonReader, bytes, size)).toEqual(expected);
  }
});
