import { JsonTraceSerializer, ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { example } from './command';

export const SHOP = example('recordings/shop-08.otlp.jsonl.gz');

export const toProtobuf = (spans) => Buffer.from(ProtobufTraceSerializer.serializeRequest(spans));
export const toJson = (spans) => Buffer.from(JsonTraceSerializer.serializeRequest(spans));

const resources = new Map();
const secondsAndNanoseconds = (time) => [Number(BigInt(time) / 10n ** 9n), Number(BigInt(time) % 10n ** 9n)];

/** A span as OpenTelemetry's tracer hands it to an exporter. Times are in nanoseconds, and `kind` is OTLP's. */
export function finishedSpan({ service, traceId, spanId, parentSpanId, kind, start, end, traceState, ...rest }) {
  if (!resources.has(service)) resources.set(service, { attributes: { 'service.name': service } });
  return {
    spanContext: () => ({ traceId, spanId, traceFlags: 1, traceState: traceState && { serialize: () => traceState } }),
    parentSpanContext: parentSpanId && { spanId: parentSpanId },
    kind: kind - 1,
    startTime: secondsAndNanoseconds(start),
    endTime: secondsAndNanoseconds(end),
    resource: resources.get(service),
    instrumentationScope: { name: 'test' },
    status: { code: 0 },
    attributes: {},
    events: [],
    links: [],
    ...rest,
  };
}

/** The shop recording's batches, ready to be serialized again. */
export function shopBatches() {
  const plain = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  const lines = gunzipSync(readFileSync(SHOP)).toString().trim().split('\n');
  return lines.map((line) =>
    JSON.parse(line).resourceSpans.flatMap(({ resource, scopeSpans }) =>
      scopeSpans
        .flatMap(({ spans }) => spans)
        .map(({ startTimeUnixNano: start, endTimeUnixNano: end, attributes, ...span }) =>
          finishedSpan({
            ...span,
            start,
            end,
            service: plain(resource.attributes)['service.name'],
            attributes: plain(attributes),
          }),
        ),
    ),
  );
}

/** The shop again, under a `service.namespace`, with other trace ids and this many seconds later. */
export function copyOfShop(batches, namespace, seconds) {
  const copies = new Map();
  const inNamespace = (resource) => {
    if (!copies.has(resource))
      copies.set(resource, { attributes: { ...resource.attributes, 'service.namespace': namespace } });
    return copies.get(resource);
  };
  const later = ([whole, nanoseconds]) => [whole + seconds, nanoseconds];
  const copy = (span) => {
    const context = span.spanContext();
    const traceId = createHash('md5').update(`${namespace} ${seconds} ${context.traceId}`).digest('hex');
    const times = { startTime: later(span.startTime), endTime: later(span.endTime) };
    return { ...span, ...times, resource: inNamespace(span.resource), spanContext: () => ({ ...context, traceId }) };
  };
  return batches.map((batch) => batch.map(copy));
}

/**
 * A minute of three users, a batch a trace. Each asks every 600 ms and waits 42 ms, of which 40 are at one database
 * that goes by two names, and every tenth request fails. A probe comes each second, from before the first user.
 */
export function probedBatches() {
  const nanoseconds = (milliseconds) => BigInt(1_700_000_000_000 + milliseconds) * 1_000_000n;
  const span = (at, spanId, from, to, more) =>
    finishedSpan({
      ...{
        service: 'web',
        kind: 2,
        name: 'GET /',
        traceId: at.toString(16).padStart(32, '0'),
        spanId: spanId.repeat(16),
      },
      ...{ start: nanoseconds(at + from), end: nanoseconds(at + to), ...more },
    });
  const request = (index) => {
    const at = 3000 + 200 * index;
    const attributes = { 'session.id': [`user${index % 3}`], 'http.response.status_code': index % 10 ? 200 : 500 };
    const database = index % 2 ? { 'db.system.name': 'microsoft.sql_server' } : { 'db.system': 'mssql' };
    const call = { kind: 3, parentSpanId: '1'.repeat(16), attributes: database };
    return [span(at, '1', 0, 42, { attributes }), span(at, '2', 1, 41, call)];
  };
  const probe = (second) => [
    span(1000 * second + 100, '1', 0, 5, { attributes: { 'user_agent.original': 'kube-probe/1.31' } }),
  ];
  const batches = [
    ...Array.from({ length: 300 }, (_, index) => request(index)),
    ...Array.from({ length: 63 }, (_, second) => probe(second)),
  ];
  return batches.sort(([left], [right]) => left.spanContext().traceId.localeCompare(right.spanContext().traceId));
}

/** Posts whole traces, 256 at a time, by turns in protobuf and in gzipped JSON. */
export async function exportTo(endpoint, traces) {
  for (let first = 0; first < traces.length; first += 256) {
    const batch = traces.slice(first, first + 256).flat();
    const sending =
      first % 512 === 0
        ? { body: toProtobuf(batch), headers: { 'content-type': 'application/x-protobuf' } }
        : {
            body: gzipSync(toJson(batch)),
            headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' },
          };
    const answer = await fetch(`${endpoint}/v1/traces`, { method: 'POST', ...sending });
    expect(answer.status, await answer.text()).toBe(200);
  }
}
