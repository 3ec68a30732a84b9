/** Replays a gigabyte of spans, each file a single JSON document on one line. */
import { createHash } from 'node:crypto';
import { markdownTable } from '../accuracy/markdown';
import { judge } from './judge';
import { interactionsReplayed, measure, replayOf, writeScratch } from './measure';

const BYTES = 1e9;

/** Loading the file whole would take twice this. */
const MOST_MEGABYTES = 500;

const USERS = 50;

/** Real spans are mostly attributes that the model has no use for. */
const DETAILS = Array.from({ length: 6 }, (_, index) => [`http.request.header.${index}`, 'x'.repeat(30)] as const);

interface Span {
  traceId: string;
  spanId: string;
  parentId: string | undefined;
  service: string;
  /** In microseconds. */
  start: number;
  length: number;
  attributes: (readonly [string, string])[];
}

/** A request every 10 ms, which calls a database. */
function spansOf(request: number): Span[] {
  const traceId = createHash('md5').update(String(request)).digest('hex');
  const [start, query] = [1.7e15 + 10_000 * request, 1000 + ((request * 7919) % 6000)];
  const [rootId, childId] = [traceId.slice(0, 16), traceId.slice(16)];
  const attributes = [['session.id', `u${request % USERS}`] as const, ...DETAILS];
  return [
    { traceId, spanId: rootId, parentId: undefined, service: 'shop', start, length: query + 2000, attributes },
    {
      traceId,
      spanId: childId,
      parentId: rootId,
      service: 'database',
      start: start + 1000,
      length: query,
      attributes: DETAILS,
    },
  ];
}

function jaegerTrace(spans: Span[]): string {
  return JSON.stringify({
    traceID: spans[0]?.traceId,
    spans: spans.map(({ traceId, spanId, parentId, service, start, length, attributes }) => ({
      traceID: traceId,
      spanID: spanId,
      operationName: 'GET /',
      references: parentId ? [{ refType: 'CHILD_OF', traceID: traceId, spanID: parentId }] : [],
      startTime: start,
      duration: length,
      tags: [['span.kind', 'server'], ...attributes].map(([key, value]) => ({ key, type: 'string', value })),
      processID: service,
    })),
    processes: Object.fromEntries(spans.map(({ service }) => [service, { serviceName: service }])),
  });
}

function otlpResource({ traceId, spanId, parentId, service, start, length, attributes }: Span): string {
  const listOf = (pairs: Span['attributes']): unknown =>
    pairs.map(([key, stringValue]) => ({ key, value: { stringValue } }));
  const times = { startTimeUnixNano: `${start}000`, endTimeUnixNano: `${start + length}000` };
  const span = {
    traceId,
    spanId,
    parentSpanId: parentId,
    name: 'GET /',
    kind: 2,
    ...times,
    attributes: listOf(attributes),
  };
  return JSON.stringify({
    resource: { attributes: listOf([['service.name', service]]) },
    scopeSpans: [{ spans: [span] }],
  });
}

const FORMATS = [
  { label: 'Jaeger JSON', key: 'data', write: jaegerTrace },
  { label: 'OTLP JSON', key: 'resourceSpans', write: (spans: Span[]) => spans.map(otlpResource).join() },
];

const rows = FORMATS.map(({ label, key, write }) => {
  let requests = 0;
  function* pieces(): Generator<string> {
    yield `{"${key}":[`;
    for (let bytes = 0; bytes < BYTES; requests++) {
      const piece = (requests > 0 ? ',' : '') + write(spansOf(requests));
      bytes += piece.length;
      yield piece;
    }
    yield ']}';
  }
  const { seconds, megabytes } = measure(replayOf(writeScratch('spans.json', pieces())));
  const isMet = megabytes <= MOST_MEGABYTES && interactionsReplayed() === requests;
  return [label, (2 * requests).toLocaleString('en-US'), seconds.toFixed(0), megabytes.toFixed(0), judge(isMet)];
});
console.log(
  markdownTable(['1 GB of', 'Spans', 'Time (s)', 'Peak memory (MB)', `Every request, in ${MOST_MEGABYTES} MB`], rows),
);
