import { TimeOrigin } from '@kneepoint/trace';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ImportLog, readTrace } from '../index';

/** The first chunk of a file goes to the general parser, and later ones to the scanner. */
async function outcomeOf(chunks, options) {
  const [events, problems] = [[], []];
  const log = new ImportLog({ onMalformed: (...problem) => problems.push(problem) });
  async function* open() {
    for (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    for await (const batch of readTrace(['trace'], options, log, open)) events.push(...batch);
  } catch (error) {
    return error.message;
  }
  return { events, problems };
}

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength });
const time = fc.oneof(
  fc.double({ min: 0, max: 1e5, noNaN: true }).map(String),
  fc.tuple(fc.nat(99_999), digits(17)).map((parts) => parts.join('.')),
  fc
    .tuple(fc.constantFrom('1700000000', '1700000000.', '1700000000123.', '17000000001234567'), digits(9))
    .map((parts) => parts.join('')),
  digits(22),
  fc.constantFrom(
    '',
    'null',
    '1.',
    '-1',
    '1e2',
    '"3.5"',
    '"3,5"',
    '2023-11-14T22:13:20.5Z',
    '"2023-11-14T22:13:20.5Z"',
  ),
);
const name = fc.constantFrom(
  '"a"',
  '"a"',
  '"cpu"',
  '"CPU"',
  '" é"',
  '"e\u0301"',
  '"terminal"',
  '"termina"',
  '"terminals"',
  '""',
  '"\\n"',
  '"a,b"',
  '7',
  '07',
  '7.0',
  '12345678901234567890',
  'null',
  'a',
);
const extra = fc.constantFrom(
  '',
  '',
  ',"x":1.5',
  ',"x":"y"',
  ', "job": null',
  ',"sampling":0.5',
  ',"failed":true',
  ',"failed":1',
  ',"x":01',
  ',"x":[1]',
  ',         "class":         "a"',
  ',         "glass":         "a"',
  ' ',
);
const row = fc.tuple(name, name, time, fc.option(time, { freq: 2 }), extra);
const settings = fc.tuple(
  fc.constantFrom('1.5', '"1700000000.5"'),
  fc.boolean(),
  fc.constantFrom(undefined, undefined, 's', 'ms', 'ns'),
);

test.each([
  [
    'JSON Lines with units',
    '',
    ([job, station, end, arrive, more]) =>
      `{"job":${job},"station":${station},"kind":"cpu","arrive${more ? '' : '_ms'}":${arrive ?? end},"end_ms":${end}}\n`,
  ],
  [
    'JSON Lines',
    '',
    ([job, station, end, arrive, more]) =>
      `{"job":${job},"station":${station},"kind":"cpu","arrive":${arrive ?? end},"end":${end}${more}}\n`,
  ],
  [
    'CSV',
    'job,station,kind,arrive,end\n',
    ([job, station, end, arrive]) => `${job},${station},cpu,${arrive ?? end},${end}\r\n`,
  ],
  [
    'semicolons',
    'job;station;kind;arrive;end\n',
    ([job, station, end, arrive]) => `${job};${station};cpu;${arrive ?? end};${end}\n`.replaceAll('.', ','),
  ],
])(
  'the scanner of %s gives exactly what the general parser does',
  async (_, header, write) => {
    let events = 0;
    const property = fc.property(
      fc.array(row, { maxLength: 10 }),
      settings,
      async (rows, [first, hasOrigin, timeUnit]) => {
        const chunks = [header + write(['"a"', '"a"', first, null, '']), ...rows.map(write)];
        const options = () => ({ timeUnit, origin: hasOrigin ? new TimeOrigin() : undefined });
        const general = await outcomeOf([chunks.join('')], options());
        expect(await outcomeOf(chunks, options())).toEqual(general);
        events += (general.events?.length ?? 1) - 1;
      },
    );
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.KNEEPOINT_TEST_RUNS ?? 300) });
    expect(events).toBeGreaterThan(100);
  },
  600_000,
);

test('doubles are read back to the last bit', async () => {
  const parts = fc.tuple(fc.integer({ min: 1, max: 2 ** 30 }), fc.integer({ min: 1, max: 2 ** 20 }));
  const ends = (await fc.sample(fc.noBias(parts), { seed: 1, numRuns: 20_000 })).map(([above, below]) => above / below);
  const lines = ends.map((end) => `${JSON.stringify({ job: 'a', station: 'a', kind: 'cpu', arrive: end, end })}\n`);
  const { events } = await outcomeOf([lines[0], lines.slice(1).join('')], {});
  expect(events.map(({ end }) => end)).toEqual(ends);
});
