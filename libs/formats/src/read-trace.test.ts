import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readTrace } from './index';
import { read } from './testing/read';

const header = 'job,station,kind,arrive,start,end';
const clean = `${header}\nzoë€,cpu,cpu,12.000,12.040,12.140\nzoë€,terminal,terminal,12.000,,12.350\n`;
const events = [
  { system: 'default', job: 'zoë€', station: 'cpu', kind: 'cpu', arrive: 12, start: 12.04, end: 12.14 },
  { system: 'default', job: 'zoë€', station: 'terminal', kind: 'terminal', arrive: 12, end: 12.35 },
];
const jsonLines = events.map((event) => JSON.stringify(event)).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('the same events come from', () => {
  test.each([
    ['CSV', clean],
    ['JSON Lines', jsonLines],
    ['gzip', gzipSync(clean)],
    ['a byte-order mark', `\uFEFF${jsonLines}`],
    ['UTF-16', utf16(`\uFEFF${clean}`)],
    ['big-endian UTF-16 in gzip', gzipSync(utf16(`\uFEFF${jsonLines}`).swap16())],
    ['UTF-16 with no mark', utf16(clean)],
    ['Windows-1252', Buffer.from(clean.replaceAll('€', '\x80'), 'latin1')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['tabs', clean.replaceAll(',', '\t')],
    ['semicolons and decimal commas', clean.replaceAll(',', ';').replaceAll('.', ',')],
    ['a title and blank rows', `Load test, Tuesday\n\n${clean},,,,,\n\n`],
    ['a header in capitals with spaces', clean.replace(header, 'Job, Station, KIND, Arrive, Start, End')],
    ['quotes everywhere', clean.replace(/[^,\n]+/g, '"$&"')],
    ['a header repeated by joining files', clean.replace('12.140\n', `12.140\n${header}\n`)],
  ])('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ events, problems: [] });
  });
});

describe('a bad record costs only itself, and is named by its line', () => {
  test('in CSV', async () => {
    const rows = [
      'a,cpu,cpu,5,,4',
      '',
      '"b,cpu,cpu,1,,2',
      'c,cpu,cpu,1,,2',
      'd,cpu,cpu,1,,2,9',
      'e,cpu',
      'f,5" disk,disk,1,,2',
    ];
    const result = await read([header, ...rows].join('\n'));
    expect(result.events.map((event) => event.job)).toEqual(['c', 'f']);
    expect(result.problems).toEqual([
      '2: end (4) is before arrive (5)',
      '4: a quote is opened and not closed',
      '6: has 7 fields where the header has 6',
      '7: kind: is missing',
    ]);
  });

  test('in JSON Lines, even on the first line', async () => {
    const result = await read(`ob": 1}\n${jsonLines}\n\n{"job":"a"}\n{"job":"cut`);
    expect(result.events).toEqual(events);
    expect(result.problems).toEqual([
      expect.stringMatching(/^1: not valid JSON/),
      '5: station: is missing',
      expect.stringMatching(/^6: not valid JSON/),
    ]);
  });

  test('far into a file, past quoted line breaks and CRLF pairs that straddle chunks', async () => {
    const rows = Array.from({ length: 30_000 }, (_, index) => `"é\r\n${index}",cpu,cpu,1,,2`);
    const result = await read([header, ...rows, 'last,cpu,cpu,x,,2'].join('\r\n'));
    expect(result.events.map((event) => event.job)).toEqual(rows.map((_, index) => `é\n${index}`));
    expect(result.problems).toEqual([expect.stringMatching(/^60002: arrive: "x"/)]);
  });
});

test.each([
  ['', 'trace: the file is empty'],
  [gzipSync(' \n\n'), 'trace: the file is empty'],
  ['\nDear diary\n', 'trace:2: unknown format, beginning "Dear diary"'],
  ['PERFILE2\0\0', '"perf script"'],
  [`${header}\n`, 'trace: has no events'],
  [`${header}\na,cpu,cpu,2,,1`, 'has no events, only 1 malformed record'],
  ['job,station,kind,arrival,end\n', 'trace:1: the header lacks arrive'],
  [`${header},end\n`, 'two columns named end'],
  [gzipSync(clean).subarray(0, 40), 'trace: the gzip stream is cut short'],
  [gzipSync('x'.repeat(20 * 2 ** 20)), 'trace:1: the line is over 16 MB long'],
])('unusable file %# is refused', async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
});

test('columns that are not event fields are named, so a misspelt start is noticed', async () => {
  expect((await read(clean.replace('start', 'begin'))).notes).toContain(
    'Ignored columns that are not event fields: "begin"',
  );
});

describe('several files', () => {
  test('are interleaved by end', async () => {
    const file = (first) =>
      [header, ...Array.from({ length: 9000 }, (_, index) => `a,cpu,cpu,0,,${first + 2 * index}`)].join('\n');
    expect((await read([file(1), file(0)])).events.map((event) => event.end)).toEqual([...Array(18_000).keys()]);
  });

  test('must differ', () => {
    expect(() => readTrace(['a.csv', './a.csv'])).toThrow('given twice');
  });
});
