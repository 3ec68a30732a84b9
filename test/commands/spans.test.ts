import { ImportLog, readTrace } from '@kneepoint/formats';
import { warningOf } from '@kneepoint/wording';
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ROOT, run, runJson, scratch } from '../support/command';
import { SHOP, finishedSpan, probedBatches, shopBatches, toJson, toProtobuf } from '../support/spans';

const corpus = process.env.KNEEPOINT_CORPUS;

async function read(contents, options = {}) {
  const folder = scratch({ ...contents });
  const [log, events] = [new ImportLog(), []];
  const paths = Object.keys(contents).map((name) => join(folder, name));
  for await (const batch of readTrace(paths, options, log)) events.push(...batch);
  return { events, log };
}

function framed(...messages) {
  const lengthOf = ({ length }) => Buffer.from(length.toString(16).padStart(8, '0'), 'hex');
  return Buffer.concat(messages.flatMap((message) => [lengthOf(message), message]));
}

/** A zstd frame of one block that is stored as it is. */
function zstd(bytes) {
  const header = Buffer.from('28b52ffd0058000000', 'hex');
  header.writeUIntLE((bytes.length << 3) | 1, 6, 3);
  return Buffer.concat([header, bytes]);
}

const EPOCH = 1_700_000_000;
const traceId = '5b8efff798038103d269b633813fc60c';
const id = (digit) => String(digit).repeat(16);
/** Times are in milliseconds. */
const rows = [
  { digit: 1, service: 'café', kind: 2, from: 0, to: 100, attributes: { 'session.id': 7, SampleRate: 4, list: ['a'] } },
  { digit: 2, parent: 1, service: 'café', kind: 3, from: 10, to: 60, attributes: {} },
  { digit: 3, parent: 2, service: 'pay', kind: 2, from: 15, to: 55, attributes: {} },
  { digit: 4, parent: 3, service: 'pay', kind: 3, from: 20, to: 30, attributes: { 'db.system': 'mysql' } },
];
const visit = (station, from, to, more) => ({
  station,
  operation: 'order',
  from: from / 1000,
  to: to / 1000,
  ...more,
});
const calls = visit('café', 0, 100, {
  calls: [visit('pay', 15, 55, { calls: [visit('mysql', 20, 30, { database: true })] })],
});
const spanCallees = [
  ['called by café', 1, 0],
  ['mysql', 0, 1],
];
const expected = [
  ['café', 0, 15],
  ['pay', 15, 20],
  ['mysql', 20, 30],
  ['pay', 30, 55],
  ['café', 55, 100],
  ['terminal', 0, 100],
].map(([station, from, to]) => ({
  system: 'default',
  job: '7',
  class: 'order',
  station,
  arrive: (1000 * EPOCH + from) / 1000,
  end: (1000 * EPOCH + to) / 1000,
  ...(station === 'terminal'
    ? { kind: 'terminal', sampling: 0.25, calls, spanCount: 4, spanCallees }
    : { kind: 'service' }),
}));

const nanoseconds = (milliseconds) => BigInt(1000 * EPOCH + milliseconds) * 1_000_000n;
const spans = rows.map(({ digit, parent, from, to, ...rest }) =>
  finishedSpan({
    ...rest,
    traceId,
    name: 'order',
    spanId: id(digit),
    parentSpanId: parent && id(parent),
    start: nanoseconds(from),
    end: nanoseconds(to),
  }),
);
const jaeger = {
  traceID: traceId,
  spans: rows.map(({ digit, parent, service, kind, from, to, attributes }) => ({
    traceID: traceId,
    spanID: id(digit),
    operationName: 'order',
    references: [{ refType: 'CHILD_OF', traceID: parent ? traceId : id(9), spanID: id(parent ?? 9) }],
    startTime: 1000 * (1000 * EPOCH + from),
    duration: 1000 * (to - from),
    tags: Object.entries({ ...attributes, 'span.kind': kind === 2 ? 'server' : 'client' }).map(([key, value]) => ({
      key,
      value,
    })),
    processID: service === 'pay' ? 'p2' : 'p1',
  })),
  processes: { p1: { serviceName: 'café' }, p2: { serviceName: 'pay' } },
};
const request = JSON.parse(toJson(spans));
const apart = spans.toReversed().map((span) => [span]);
const asProtobufJson = (key, value) => {
  if (key.endsWith('Id')) return Buffer.from(value, 'hex').toString('base64');
  return key === 'kind' ? ['SPAN_KIND_SERVER', 'SPAN_KIND_CLIENT'][value - 2] : value;
};

describe('one trace gives the same events as', () => {
  test.each(
    Object.entries({
      'OTLP JSON': [toJson(spans)],
      'OTLP JSON Lines': [apart.map(toJson).join('\r\n')],
      'indented OTLP JSON in UTF-16': [Buffer.from(`\uFEFF${JSON.stringify(request, null, 2)}`, 'utf16le')],
      'OTLP JSON with its numbers quoted': [
        JSON.stringify(request, (_, value) => (typeof value === 'number' ? String(value) : value)),
      ],
      "protobuf's own JSON": [JSON.stringify(request, asProtobufJson)],
      'OTLP JSON with each resource last': [
        JSON.stringify({
          resourceSpans: request.resourceSpans.map(({ resource, scopeSpans }) => ({ scopeSpans, resource })),
        }),
      ],
      'OTLP protobuf': [toProtobuf(spans)],
      'gzipped protobuf': [gzipSync(toProtobuf(spans))],
      "the file exporter's frames": [framed(...apart.map(toProtobuf))],
      'its compressed frames': [framed(zstd(toProtobuf(spans.slice(0, 2))), zstd(toJson(spans.slice(2))))],
      'a file for each service': [toProtobuf(spans.slice(2)), toJson(spans.slice(0, 2))],
      'Jaeger JSON': [JSON.stringify({ data: [jaeger], errors: null })],
      'a bare Jaeger trace': [`\n${JSON.stringify(jaeger, null, '\t')}`],
    }),
  )('%s', async (_, contents) => {
    const { events, log } = await read(contents);
    expect(events).toEqual(expected);
    expect(log.malformed).toBe(0);
  });
});

test('a recording gives the same events in protobuf, with its batches reversed', async () => {
  const batches = shopBatches();
  const { events } = await read([batches.map(toJson).join('\n')]);
  expect(events.filter(({ kind }) => kind === 'terminal')).toHaveLength(3224);
  expect((await read([framed(...batches.toReversed().map(toProtobuf))])).events).toEqual(events);
  expect((await read([toProtobuf(batches.flat())])).events).toEqual(events);
});

test('the sampling of events is read from CSV, and can be overridden; an event may name its span', async () => {
  const csv = ['job;station;kind;arrive;end;sampling\nu;terminal;terminal;1;2;0,25'];
  const shares = async (contents, sampling) =>
    (await read(contents, { sampling })).events.map((event) => event.sampling);
  expect([await shares(csv), await shares(csv, 1), await shares(csv, 0)]).toEqual([[0.25], [undefined], [0]]);
  expect(await shares([JSON.stringify({ spanID: 'a', ...expected.at(-1) })])).toEqual([0.25]);
});

test('sampling that no span declares is noticed from the trace ids', async () => {
  const ids = Array.from({ length: 2000 }, (_, index) => createHash('md5').update(String(index)).digest('hex'));
  const notesOf = async (kept, options = {}) => {
    const roots = kept.map((each) =>
      finishedSpan({ service: 'web', traceId: each, spanId: id(1), name: 'get', kind: 2, start: 1000, end: 9000 }),
    );
    return (await read([toProtobuf(roots)], options)).log.findings.map(warningOf).join();
  };
  const quarter = ids.filter((each) => BigInt(`0x${each.slice(16)}`) < 2n ** 62n);
  expect(await notesOf(quarter)).toContain('a sampler kept about 25% of traces');
  expect(await notesOf(quarter, { sampling: 1 })).not.toContain('sampl');
  expect(await notesOf(ids)).not.toContain('sampl');
  expect(await notesOf(ids.map((_, index) => (index + 1).toString(16).padStart(32, '0')))).not.toContain('sampl');
});

test('a last frame that is cut short is counted, and casts doubt', async () => {
  const { events, log } = await read([framed(toProtobuf(spans), toProtobuf(spans)).subarray(0, -5)]);
  expect(events).toEqual(expected);
  expect(log.malformed).toBe(1);
  expect(log.findings).toContainEqual(expect.objectContaining({ code: 'damaged-file', severity: 'warning' }));
});

const indented = JSON.stringify({ data: [jaeger] }, null, 1);

test.each([
  [indented.replace('"duration": 100000', '"duration": -1'), `standard input:6: span "${id(1)}" ends before it starts`],
  [indented.replace('"p2": {', '"p3": {'), 'has no process that names its service'],
  [indented.split('\n').slice(0, 20).join('\n'), 'standard input:20: the JSON is cut short'],
  [toProtobuf(spans).subarray(0, 100), 'standard input:byte 0: the protobuf is cut short'],
  [
    Buffer.concat([framed(toProtobuf(spans)), Buffer.from('rubbish')]),
    'a record is over 64 MB, or its length is damaged',
  ],
  [String(toJson(spans)).replace('"café"', 'NaN'), "standard input:1: a span's service is unknown"],
  [toJson(spans.slice(1)), 'has no root span'],
  ['{"resourceSpans":[]}', 'standard input: has no spans'],
  ['{"resourceMetrics":[]}', 'standard input:1: unknown format'],
])('bad spans %# exit 2 with the place and the cause', async (input, message) => {
  const { status, stderr } = await run(['replay', '-'], { input });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

test('spans whose only root is malformed are not blamed on their callers alone', async () => {
  const input = indented.replace('"duration": 100000', '"duration": -1');
  const { status, stderr } = await run(['replay', '-'], { input });
  expect(stderr).toContain('Any root is in the 1 malformed record left out');
  expect(status).toBe(2);
});

test('probes leave a closed load closed, and a database with two names is one', async () => {
  const replay = (...flags) =>
    runJson(['replay', '-', '--window', 'all', ...flags], { input: toProtobuf(probedBatches().flat()) });
  const [result] = await replay();
  expect(result).toMatchObject({ interactions: 300, arrivalRate: null });
  expect(result.thinkTime).toBeCloseTo(0.558, 5);
  expect(result.stations.map(({ name }) => name).sort()).toEqual(['mssql', 'web']);
  expect(result.warnings.join()).toContain('Took 63 of 363 requests for health checks');
  expect(await replay('--all-requests')).toMatchObject([{ interactions: 363 }]);
  const [everything] = await replay('--housekeeping', 'x{1,2},^GET /$');
  expect(everything.findings.map(({ code }) => code)).toContain('only-housekeeping');
});

describe('real spans', () => {
  const replay = (path, ...flags) => runJson(['replay', resolve(ROOT, corpus ?? '', path), ...flags]);

  /** Think and response times in milliseconds, measured from these traces by other means. */
  test.for([
    ['shop-08', 197.8, 24.91],
    ['shop-18', 201.7, 28.47],
    ['shop-30', 198.1, 46.72],
    ['shop-48', 199.8, 92.9],
  ])('%s', async ([name, thinkTime, responseTime], { skip }) => {
    skip(name !== 'shop-08' && !corpus, 'KNEEPOINT_CORPUS is not set');
    const [result] = await replay(name === 'shop-08' ? SHOP : `recordings/${name}.otlp.jsonl.gz`, '--window', 'all');
    expect(1000 * result.observed.responseTime).toBeCloseTo(responseTime, 2);
    expect(1000 * result.thinkTime).toBeCloseTo(thinkTime, 1);
    expect(result.stations.map((station) => station.name).sort()).toEqual(['payments', 'postgresql', 'shop']);
    expect(result.saturation.bottleneck).toBe('postgresql');
    expect(result.warnings.join()).not.toMatch(/sampl/i);
  });

  test('the store has ten users, by a captured header, beside its scrapes and its pool', async ({ skip }) => {
    skip(!corpus, 'KNEEPOINT_CORPUS is not set');
    const flags = ['--window', 'all', '--job-attribute', 'http.request.header.x-session'];
    const [result] = await replay('recordings/store/store-10.otlp.pb.gz', ...flags);
    expect(result.users).toBeCloseTo(10, 0);
    expect(result.arrivalRate).toBeNull();
    expect(result.classes.map(({ name }) => name).sort()).toEqual(['GET /products/{id}', 'GET /quotes', 'GET /search']);
  });

  test.for([
    ['hotel-load025.jaeger.json.gz', 24.744, /11,000 spans in 1,000 traces, with 1,000 inter.*as few as 30%/],
    ['hotel-load100.jaeger.json.gz', 39.821, /11,000 spans in 1,000 traces, with 1,000 inter.*as few as 30%/],
    ['otel-demo.otlp.jsonl.gz', 14.021, /51,769 spans .* 6,517 interactions.*missing for 4,372 spans.*in parallel/],
  ])('%s', async ([name, responseTime, warnings], { skip }) => {
    skip(!corpus, 'KNEEPOINT_CORPUS is not set');
    const [result] = await replay(`public/${name}`, '--window', 'all');
    // The published mean is of all roots, failed or not.
    const { interactions, failures, failureTime, observed } = result;
    const seconds = (interactions - failures) * observed.responseTime + failures * failureTime;
    expect((1000 * seconds) / interactions).toBeCloseTo(responseTime, 3);
    expect(result.warnings.join()).toMatch(warnings);
    expect((await replay(`public/${name}`)).flatMap((each) => each.warnings).join()).not.toContain('Skipped');
  });
});
