import { InputError, TimeOrigin, eventSchema } from '@kneepoint/trace';
import * as fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ImportLog, readTrace } from './index';
import { read } from './testing/read';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const event = (index) => ({ job: `u${index}`, station: 'cpu', kind: 'cpu', arrive: index + 0.5, end: index + 1.25 });
const columns = new Map(Object.entries({ job: 'who', end: 'at', duration: 'took:ms' }));

const samples = [
  ['JSON Lines', times(6, (index) => JSON.stringify(event(index))), {}],
  [
    'nanoseconds',
    times(
      6,
      (index) =>
        `{"job":1,"station":"a","kind":"cpu","arrive":170000000${index}000000001,"end_ns":1700000010000000001}`,
    ),
    {},
  ],
  [
    'CSV',
    `job,station,kind,arrive,end\n${times(6, (index) => `"u\n${index}",cpu,cpu,${index}.5,2023-11-14T22:13:20Z`)}`,
    {},
  ],
  ['mapped CSV', `who;at;took\n${times(6, (index) => `u;${index},5;20`)}`, { columns }],
  ['JMeter', times(6, (index) => `170000000${index}000,12,A-${index},200,OK,T 1-1,text,true,5,1,1,3`), {}],
];

const pieces = [
  '"',
  ',',
  ';',
  '\n',
  '\r',
  '{',
  '}',
  '[',
  '\\',
  '-',
  '.',
  'e999',
  '0',
  '9'.repeat(30),
  '\0',
  '\xff',
  '\xff\xfe',
  'null',
  '__proto__',
  ' ',
  ':',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...pieces)), { maxLength: 6 });

test.each(samples)(
  'damaged %s gives valid events or a refusal',
  async (_, text, options) => {
    const wrappings = fc.constantFrom(
      (bytes) => bytes,
      gzipSync,
      (bytes) => gzipSync(bytes).subarray(0, -15),
    );
    let events = 0;
    const property = fc.property(edits, wrappings, fc.integer({ min: 1, max: 400 }), async (changes, wrap, size) => {
      const edit = (whole, [at, lost, piece]) =>
        whole.slice(0, at % whole.length) + piece + whole.slice((at % whole.length) + lost);
      const bytes = wrap(Buffer.from(changes.reduce(edit, text), 'latin1'));
      async function* open() {
        for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size);
      }
      try {
        for await (const batch of readTrace(
          ['fuzz'],
          { ...options, origin: new TimeOrigin() },
          new ImportLog(),
          open,
        )) {
          for (const each of batch) expect(eventSchema.safeParse(each).error).toBeUndefined();
          events += batch.length;
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^fuzz:/);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.KNEEPOINT_TEST_RUNS ?? 200) });
    expect(events).toBeGreaterThan(200);
  },
  600_000,
);

test.each([
  [`{"job":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 'nested more than 200 deep'],
  [JSON.stringify({ ...event(0), extra: 'x'.repeat(2 ** 20) }), 'over 1,048,576 characters'],
  [JSON.stringify({ ...event(0), job: 'x'.repeat(5000) }), 'job: is over 4096 characters'],
])('record %# is past a limit, and costs only itself', async (line, problem) => {
  const result = await read(`${JSON.stringify(event(0))}\n${line}\n`);
  expect(result).toMatchObject({ events: [event(0)], problems: [expect.stringContaining(problem)] });
});
