import { TimeOrigin } from '@kneepoint/trace';
import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { read } from '../../testing/read';

const header = 'job,station,kind,arrive,end';
const timesOf = ({ events }) => events.map(({ arrive, end }) => [arrive, end]);
const mapped = (pairs) => new Map(Object.entries(pairs));
const lines = (...rows) => `${rows.join('\n')}\n`;

test('fields are split as csv-parse splits them', async () => {
  const name = fc
    .string({ unit: fc.constantFrom('a', ' ', ',', '"', '\n', ';'), maxLength: 6 })
    .map((text) => `x${text}y`);
  const spell = (text) => (/[",\n]/.test(text) ? ` "${text.replaceAll('"', '""')}" ` : text);
  const rows = await fc.sample(fc.tuple(name, name), { seed: 1, numRuns: 500 });
  const content = lines(header, ...rows.map((names) => `${names.map(spell)},cpu,1,2`));
  const expected = parse(content, { columns: true, trim: true }).map(({ job, station }) => ({ job, station }));
  expect((await read(content)).events).toMatchObject(expected);
});

describe('an epoch time', () => {
  test.each([
    [header, '1700000000.125', '1700000001.5', {}],
    [header, '1700000000125', '1700000001500', {}],
    [header, '1700000000125000', '1.7000000015e15', {}],
    [header, '1700000000125000000', '1700000001500000000', {}],
    [header, '2023-11-14T23:13:20.125+01:00', '2023/11/14 22:13:21.5', {}],
    [header, '14.11.2023 22:13:20.125', '14/11/2023 10:13:21.5 PM', { dateOrder: 'dmy' }],
    [header, '"1,700,000,000.125"', '"1,700,000,001.5"', {}],
  ])('is read from %s: %s', async (names, arrive, end, options) => {
    const result = await read(lines(names, `a,cpu,cpu,${arrive},${end}`), options);
    expect(timesOf(result)).toEqual([[1_700_000_000.125, 1_700_000_001.5]]);
  });

  test.each([
    lines(header, 'a,cpu,cpu,1700000000000000001,1700000000000000038'),
    lines(header, 'a,cpu,cpu,2023-11-14T22:13:20.000000001Z,2023-11-14T22:13:20.000000038Z'),
    '{"job":"a","station":"cpu","kind":"cpu","arrive":1700000000000000001,"end":1700000000000000038}',
    '{"job":"a","station":"cpu","kind":"cpu","arrive":1700000000.000000001,"end":1700000000.000000038}',
  ])('keeps a stay of 37 ns, in form %#', async (content) => {
    const origin = new TimeOrigin();
    const [[arrive, end]] = timesOf(await read(content, { origin }));
    expect(1e9 * (end - arrive)).toBeCloseTo(37, 1);
    expect(origin.seconds + Math.floor(arrive)).toBe(1_700_000_000);
  });
});

test.each([
  [lines('job,station,kind,arrive_ms,end_ms', 'a,cpu,cpu,12040,12140'), {}],
  [lines('job,station,kind,Arrive (us),endMs', 'a,cpu,cpu,12040000,12140'), {}],
  [lines('job,station,kind,arrive,duration_ms', 'a,cpu,cpu,12.04,100'), {}],
  [lines(header, 'a,cpu,cpu,12040000000,12140000000'), { timeUnit: 'ns' }],
  [lines(header, 'a,cpu,cpu,"12,040","12,140"'), { decimal: 'comma' }],
  [lines(header, 'a,cpu,cpu,"12,04","12,140"'), {}],
  ['{"Job":"a","station":"cpu","kind":"cpu","arrive_ms":12040,"end_ms":12140}', {}],
])('a unit or mark is taken from the header or a flag, in form %#', async (content, options) => {
  expect(timesOf(await read(content, options))).toEqual([[12.04, 12.14]]);
});

describe('what is ambiguous names its flag', () => {
  test.each([
    [lines(header, 'a,cpu,cpu,"12,040","12,140"'), /trace:2: "12,040".*--decimal/],
    [lines('job;station;kind;arrive;end', 'a;cpu;cpu;1.234;1.240,5'), /trace:2: .*--decimal/],
    [lines('job;station;kind;arrive;duration_ms', 'a;cpu;cpu;7;1.525'), /trace:2: "1.525".*--decimal/],
    [lines(header, 'a,cpu,cpu,1.7E+12,1.7E+12'), /trace:2: a spreadsheet has rounded/],
    [lines('job,station,kind,arrive,duration', 'a,cpu,cpu,1,20'), /trace:2: .*--columns duration=COLUMN:ms/],
    [lines('user,when,took', 'a,1,2'), /trace:1: unknown format.*--columns/],
  ])('and stops, in form %#', (content, message) => expect(read(content)).rejects.toThrow(message));

  test.each([
    [header, '01/02/2025 10:00:00,01/02/2025 10:00:01', '--date-order'],
    [header, '90000000000000,90000000000001', '--time-unit'],
    ['job,station,kind,arrive,end_ms', '12040,12140', '--time-unit'],
  ])('on the line, for %s: %s', async (names, times, flag) => {
    const { problems } = await read(lines(names, `a,cpu,cpu,${times}`, 'b,cpu,cpu,1700000000000,1700000000001'));
    expect(problems).toEqual([expect.stringMatching(new RegExp(`^2: .*${flag}`))]);
  });

  test('in a note, for whole numbers that are no epoch times', async () => {
    const rows = Array.from({ length: 60 }, (_, index) => `a,cpu,cpu,${100 * index},${100 * index + 30}`);
    expect((await read(lines(header, ...rows))).notes).toContain('--time-unit');
  });
});

describe('a column mapping', () => {
  const log = lines('Report', 'When;User ID;Route;Took', '10,5;ann;/a;250');
  const request = { job: 'ann', class: '/a', arrive: 10.25, end: 10.5 };
  const both = [
    { ...request, station: 'server', kind: 'service' },
    { ...request, station: 'terminal', kind: 'terminal' },
  ];

  test('makes each row of a request log a stay and an interaction', async () => {
    const columns = mapped({ job: 'user id', class: 'Route', end: 'when', duration: 'took:ms' });
    expect((await read(log, { columns })).events).toMatchObject(both);
  });

  test('goes by position where there is no header', async () => {
    const columns = mapped({ job: '#2', class: ':/a', end: '#1', duration: '#4:ms' });
    expect((await read('10,5;ann;/b;250\n', { columns })).events).toMatchObject(both);
  });

  test("translates a file's own kinds", async () => {
    const content = lines('who,where,from,to', 'a,db,1,2', 'a,disk,2,3', 'a,page,1,3');
    const columns = mapped({ job: 'who', station: 'where', arrive: 'from', end: 'to' });
    const { events } = await read(content, { columns, kinds: mapped({ page: 'terminal' }) });
    expect(events.map(({ kind }) => kind)).toEqual(['service', 'disk', 'terminal']);
  });

  test('lists the columns if one is misspelt', async () => {
    const columns = mapped({ job: 'usr', end: 'when', duration: 'took:ms' });
    await expect(read(log, { columns })).rejects.toThrow('trace:2: --columns names "usr" for job, but the columns are');
  });
});

describe('a file that is cut', () => {
  const rows = Array.from({ length: 20 }, (_, index) => `u${index},cpu,cpu,${index}.125,${index + 100}.375`);
  const text = lines(header, ...rows);

  test('anywhere in its last line gives the rows above, and says so', async () => {
    const whole = await read(text);
    expect(await read(text.trimEnd())).toMatchObject({ events: whole.events, problems: [] });
    for (let lost = 2; lost <= rows.at(-1).length; lost++) {
      expect(await read(text.slice(0, -lost))).toMatchObject({
        events: whole.events.slice(0, -1),
        problems: [expect.stringMatching(/^21: .*cut short/)],
      });
    }
  });

  test('within a last name gives no new job', async () => {
    const content = 'station,kind,arrive,end,job\ncpu,cpu,1,2,u1\ncpu,cpu,1,2,u17\ncpu,cpu,3,4,u1';
    expect((await read(content)).events).toHaveLength(2);
  });

  test('within its gzip stream gives every whole line before the cut', async () => {
    const long = lines(header, ...Array.from({ length: 9000 }, (_, index) => `u,cpu,cpu,${index},${index}.25`));
    // Stored without compression, so that the cut falls at a known place: inside the last number.
    const stored = gzipSync(long, { level: 0 });
    const result = await read(stored.subarray(0, stored.indexOf('8000.25') + 6));
    expect(result.events).toHaveLength(8000);
    expect(result.notes).toContain('The gzip stream is cut short');
  });
});
