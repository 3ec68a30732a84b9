/** One list of spans, written as each format's exporters write it. Times are in milliseconds. */
import { JsonTraceSerializer, ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';

export const EPOCH = 1_700_000_000;
const KINDS = ['internal', 'server', 'client', 'producer', 'consumer'];

const hex = (number, digits) => number.toString(16).padStart(digits, '0');
const microseconds = (time) => Math.round(1e6 * EPOCH + 1000 * time);
const withDefaults = (span) => ({
  trace: 1,
  id: 1,
  service: 'web',
  kind: 'server',
  name: 'work',
  attributes: {},
  ...span,
});
const durationOf = ({ from, to }) => (to === undefined ? undefined : microseconds(to) - microseconds(from));
const listsAsText = (attributes) =>
  Object.entries(attributes).map(([key, value]) => [key, Array.isArray(value) ? JSON.stringify(value) : value]);

function toSdk({ trace, id, parent, service, kind, name, from, to, attributes, isError }) {
  const context = (spanId) => ({ traceId: hex(trace, 32), spanId: hex(spanId, 16), traceFlags: 1 });
  const clock = (time) => [Math.floor(microseconds(time) / 1e6), 1000 * (microseconds(time) % 1e6)];
  return {
    ...{ name, attributes, kind: KINDS.indexOf(kind), status: { code: isError ? 2 : 0 }, links: [], events: [] },
    spanContext: () => context(id),
    parentSpanContext: parent && context(parent),
    startTime: clock(from),
    endTime: to === undefined ? [0, 0] : clock(to),
    resource: { attributes: { 'service.name': service } },
    instrumentationScope: { name: 'test' },
  };
}

function toJaeger(span) {
  const { trace, id, parent, service, kind, name, from, attributes, isError } = span;
  const tags = listsAsText({ ...attributes, 'span.kind': kind, ...(isError && { error: true }) });
  return {
    ...{ traceID: hex(trace, 32), spanID: hex(id, 16), operationName: name, process: { serviceName: service } },
    references: parent ? [{ refType: 'CHILD_OF', spanID: hex(parent, 16) }] : [],
    startTime: microseconds(from),
    duration: durationOf(span),
    tags: tags.map(([key, value]) => ({ key, value })),
  };
}

function toZipkin(span) {
  const { trace, id, parent, service, kind, name, from, attributes, isError } = span;
  const tags = listsAsText({ ...attributes, ...(isError && { error: '' }) });
  return {
    ...{ traceId: hex(trace, 32), id: hex(id, 16), parentId: parent && hex(parent, 16), name },
    kind: kind === 'internal' ? undefined : kind.toUpperCase(),
    timestamp: microseconds(from),
    duration: durationOf(span),
    localEndpoint: { serviceName: service },
    tags: Object.fromEntries(tags.map(([key, value]) => [key, String(value)])),
  };
}

export const SPAN_WRITERS = Object.entries({
  'OTLP JSON': (spans) => Buffer.from(JsonTraceSerializer.serializeRequest(spans.map(withDefaults).map(toSdk))),
  'OTLP protobuf': (spans) => Buffer.from(ProtobufTraceSerializer.serializeRequest(spans.map(withDefaults).map(toSdk))),
  Jaeger: (spans) => JSON.stringify({ data: [{ spans: spans.map(withDefaults).map(toJaeger) }] }),
  Zipkin: (spans) => JSON.stringify(spans.map(withDefaults).map(toZipkin)),
});
