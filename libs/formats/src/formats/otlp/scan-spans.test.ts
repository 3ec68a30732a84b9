import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseSpans } from './message';
import { scanSpans } from './scan-spans';

const OPTIONS = { jobAttribute: 'usuário', systemAttribute: 'team' };

const attribute = (key, value) => ({ key, value });
const SPAN = {
  traceId: '0AF7651916CD43DD8448EB211C80319C',
  spanId: 'b7ad6b7169203331',
  parentSpanId: 'AAECAwQFBgc=',
  traceState: 'ot=th:8',
  name: 'GET "café"\t\\',
  kind: 3,
  startTimeUnixNano: '1700000000123456499',
  endTimeUnixNano: '1700000000999999500',
  attributes: [
    attribute('usuário', { arrayValue: { values: [{ stringValue: 'a' }, { boolValue: false }] } }),
    attribute('server.address', { stringValue: 'db' }),
    attribute('server.port', { intValue: 5432 }),
    attribute('other', { kvlistValue: { values: [attribute('x', { doubleValue: -1.5e-7 })] } }),
  ],
  events: [{ name: '}]"', attributes: [], droppedAttributesCount: 0, flags: null }],
  status: { code: 2 },
};
const RESOURCE = {
  attributes: [attribute('service.name', { stringValue: 'shop' }), attribute('team', { intValue: '7' })],
};

const requestOf = (...spans) =>
  JSON.stringify({
    resourceSpans: [{ resource: RESOURCE, scopeSpans: [{ scope: { name: 's' }, spans }], schemaUrl: '' }],
  });
const SOUND = requestOf(SPAN, {
  ...SPAN,
  kind: 'SPAN_KIND_SERVER',
  name: 'buy',
  endTimeUnixNano: 17e17 + 2e9,
  status: {},
});

const scan = (text) => scanSpans(Buffer.from(text), OPTIONS);
const parse = (text) => parseSpans(Buffer.from(text), OPTIONS);

test('a span is read from among all that is passed over', () => {
  expect(scan(`${SOUND}\r\n`)[0]).toMatchObject({
    ...{ traceId: '0af7651916cd43dd8448eb211c80319c', spanId: 'b7ad6b7169203331', parentId: '0001020304050607' },
    ...{ system: '7', service: 'shop', kind: 'client', operation: 'GET "café"\t\\', job: 'a,false', callee: 'db:5432' },
    ...{ start: 1_700_000_000_123_456, end: 1_700_000_001_000_000, sampling: 0.5, hasFailed: true },
  });
});

test('every line of a recording is scanned, with or without spaces, and gives what parsing it does', () => {
  const recording = gunzipSync(readFileSync('examples/recordings/shop-08.otlp.jsonl.gz'));
  const lines = recording.toString().trimEnd().split('\n').slice(0, 60);
  expect(lines.flatMap(parse).length).toBeGreaterThan(500);
  for (const line of lines) {
    expect(scan(line)).toEqual(parse(line));
    expect(scan(JSON.stringify(JSON.parse(line), null, 1).replace(/\n */g, ' '))).toEqual(parse(line));
  }
});

test.each([
  ['its resource last', JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans: [SPAN] }], resource: RESOURCE }] })],
  ['a value before its key', requestOf({ ...SPAN, attributes: [{ value: { stringValue: 'a' }, key: 'usuário' }] })],
  ['its spans listed twice', SOUND.replace('"spans":', '"spans":[{}],"spans":')],
  ['a span with no id', requestOf(SPAN, {})],
  ['an unknown kind', requestOf({ ...SPAN, kind: 9 })],
  ['nesting past the limit', SOUND.replace('null', `${'['.repeat(195)}${']'.repeat(195)}`)],
  ['another after it', SOUND + SOUND],
  ['bytes that are not UTF-8', Buffer.from(SOUND, 'latin1')],
])('a request with %s is left to the general reader', (_, text) => {
  expect(scan(text)).toBeUndefined();
});

test('whatever is done to a request, the scanner gives what parsing does, or nothing', async () => {
  const piece = fc.constantFrom(
    ...'{}[]":,\\ \t\n019.-eué\u0001',
    ...['', '', '\\u0041', 'null', 'true', '"name":1,', '"attributes":[],', '"kind":null,', '"endTimeUnixNano":"0",'],
  );
  const edit = fc.tuple(fc.noBias(fc.nat(SOUND.length)), fc.nat(2), piece);
  let scanned = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    let text = SOUND;
    for (const [at, removed, added] of edits) text = text.slice(0, at) + added + text.slice(at + removed);
    const spans = scan(text);
    if (!spans) return;
    scanned++;
    expect(spans).toEqual(parse(text));
  });
  await fc.assert(property, { seed: 1, numRuns: 8000 });
  expect(scanned).toBeGreaterThan(1000);
});
