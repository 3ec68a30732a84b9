import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ImportLog } from './import-log';
import { openFile } from './open-file';
import { readRecords } from './read-records';
import { FORMATS } from './registry';
import { read } from './testing/read';
import { LineReader } from './text/line-reader';

/** The whole of a new format, of another kind than any in the registry. */
const gauges = {
  yields: 'sample',
  recognisesLine: (line) => line === '# gauges',
  createReader(output) {
    const readLine = (text, line) => {
      const [metric, value, time] = text.split(' ');
      if (metric === '#') return;
      output.parsed(time ? { metric, labels: {}, value: +value, time: +time } : { problem: 'has no time' }, line);
    };
    return new LineReader({ read: (lines, first) => lines.forEach((text, at) => readLine(text, first + at)) }, output);
  },
};

async function* inChunks(bytes, size) {
  for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size);
}

test.each([1, 7, 1000])('a new format gets gzip, UTF-16 and the log for nothing, in chunks of %d', async (size) => {
  const stored = gzipSync(Buffer.from('\uFEFF# gauges\r\nload 0.5 10\r\nload 3\r\nload 2 20', 'utf16le'));
  const problems = [];
  const log = new ImportLog({ onMalformed: (...problem) => problems.push(problem) });
  const file = await openFile('host', inChunks(stored, size), {}, log, [...FORMATS, gauges]);
  const samples = [];
  for await (const batch of readRecords(file, {}, log)) samples.push(...batch);
  expect(samples).toMatchObject([
    { value: 0.5, time: 10 },
    { value: 2, time: 20 },
  ]);
  expect(problems).toEqual([['host:3', 'has no time']]);
});

test('a slow pipe is known by its first line', async () => {
  async function* pipe() {
    yield Buffer.from('{"job":"a","station":"cpu","kind":"cpu","arrive":1,"end":2}\n');
    throw new Error('read too far');
  }
  expect((await openFile('-', pipe(), {}, new ImportLog())).format.yields).toBe('event');
});

test("the earliest line decides, though a later one is another format's", async () => {
  const { events } = await read('job,station,kind,arrive,end\n"a\n{""job"": 1}\n",cpu,cpu,1,2\n{"job":"b"}\n');
  expect(events).toMatchObject([{ station: 'cpu', end: 2 }]);
});
