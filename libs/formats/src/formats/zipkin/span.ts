import { Attributes, TOPICS, createSpan, type ParsedSpan, type SpanKind, type SpanOptions } from '@kneepoint/spans';
import { quote } from '@kneepoint/wording';
import { attributeOf, endOf, fieldsOf, numberOf, paddedId, textOf, type Fields } from '../../spans/loose-json';

const KINDS: SpanKind[] = ['internal', 'server', 'client', 'producer', 'consumer'];

/** Zipkin stores names in lower case. */
const BARE_METHOD = /^(?:get|head|post|put|patch|delete|options)$/;

/** Version 1 names the service in each annotation, so read as version 2 it would make one station of them all. */
export function isVersion1(record: unknown): boolean {
  const { localEndpoint, binaryAnnotations, annotations } = fieldsOf(record);
  const first: unknown = Array.isArray(annotations) ? annotations[0] : undefined;
  return localEndpoint === undefined && (binaryAnnotations ?? fieldsOf(first).endpoint) !== undefined;
}

export function readZipkinSpan(record: unknown, options: SpanOptions): ParsedSpan {
  const span = fieldsOf(record);
  const stated = textOf(span.kind)?.toLowerCase() ?? '';
  const kind = stated === '' ? (span.shared === true ? 'server' : 'internal') : KINDS.find((each) => each === stated);
  if (!kind) return { problem: `span ${quote(span.id)} has the unknown kind ${quote(span.kind)}` };
  const spanId = paddedId(span.id);
  const parentId = paddedId(span.parentId);
  const name = textOf(span.name) ?? '';
  const start = Math.round(numberOf(span.timestamp));
  // Sending or taking a message may be a mere instant. Any other span without a duration is unfinished.
  const isInstant = (kind === 'producer' || kind === 'consumer') && !Number.isNaN(start);
  const duration = span.duration ?? (isInstant ? 0 : undefined);
  const attributes = Attributes.from(readTags(span), options);
  const error = attributes.raw(TOPICS.error);
  return createSpan(
    {
      traceId: paddedId(span.traceId),
      spanId,
      // Some tracers mark a root as its own parent.
      parentId: parentId === spanId ? undefined : parentId,
      name: BARE_METHOD.test(name) ? name.toUpperCase() : name,
      service: textOf(fieldsOf(span.localEndpoint).serviceName),
      kind,
      start,
      end: endOf(start, duration),
      // The tag holds the error's message, which may be empty.
      hasErrorStatus: error !== undefined && error !== 'false',
      attributes,
    },
    options,
  );
}

/** The tags, over OpenTelemetry's names for what Zipkin keeps elsewhere. */
function readTags(span: Fields): Map<string, string> {
  const remote = fieldsOf(span.remoteEndpoint);
  const tags = fieldsOf(span.tags);
  const entries: [string, unknown][] = [
    ['peer.service', remote.serviceName],
    ['network.peer.address', remote.ipv4 ?? remote.ipv6],
    ['network.peer.port', remote.port],
    ['url.path', tags['http.path']],
    ...Object.entries(tags),
  ];
  const attributes = new Map<string, string>();
  for (const [key, value] of entries) {
    const text = attributeOf(value);
    if (text !== undefined) attributes.set(key, text);
  }
  return attributes;
}
