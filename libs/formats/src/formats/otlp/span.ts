/** One span of OTLP, as JSON has it. Protobuf is decoded to the same shape. */
import { createSpan, overlay, type ParsedSpan, type SpanKind, type SpanOptions } from '@kneepoint/spans';
import { quote } from '@kneepoint/wording';
import { attributeOf, fieldsOf, listOf, numberOf, textOf } from '../../spans/loose-json';

/** By number and by name. */
const KINDS = new Map<string, SpanKind>(
  (['unspecified', 'internal', 'server', 'client', 'producer', 'consumer'] as const).flatMap((name, number) => {
    const kind = name === 'unspecified' ? 'internal' : name;
    return [String(number), name, `span_kind_${name}`].map((key) => [key, kind] as const);
  }),
);

const ERROR_STATUS = /^(?:2|(?:status_code_)?error)$/i;

export type Resource = ReadonlyMap<string, string>;

/** The attributes of a resource or of a span. */
export function readAttributes(owner: unknown): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const { key, value } of listOf(fieldsOf(owner).attributes)) {
    const { arrayValue } = fieldsOf(value);
    const text = attributeOf(arrayValue ? listOf(fieldsOf(arrayValue).values).map(scalarOf) : scalarOf(value));
    if (typeof key === 'string' && text !== undefined) attributes.set(key, text);
  }
  return attributes;
}

function scalarOf(value: unknown): unknown {
  const { stringValue, intValue, doubleValue, boolValue } = fieldsOf(value);
  return stringValue ?? intValue ?? doubleValue ?? boolValue;
}

export function readOtlpSpan(record: unknown, resource: Resource, options: SpanOptions): ParsedSpan {
  const span = fieldsOf(record);
  const kind = KINDS.get(textOf(span.kind)?.toLowerCase() ?? 'internal');
  if (!kind) return { problem: `span ${quote(span.spanId)} has the unknown kind ${quote(span.kind)}` };
  // Protobuf leaves out a field that is zero.
  const start = toMicroseconds(span.startTimeUnixNano ?? 0);
  const end = toMicroseconds(span.endTimeUnixNano ?? 0);
  return createSpan(
    {
      traceId: readId(span.traceId),
      spanId: readId(span.spanId),
      parentId: readId(span.parentSpanId),
      name: textOf(span.name) ?? '',
      service: resource.get('service.name'),
      kind,
      start,
      end: end === 0 ? undefined : end,
      hasErrorStatus: ERROR_STATUS.test(textOf(fieldsOf(span.status).code) ?? ''),
      attributes: overlay(readAttributes(span), resource),
      resource,
      traceState: textOf(span.traceState),
    },
    options,
  );
}

/** OTLP asks for hexadecimal, but protobuf's own JSON has base64, which at these lengths is always padded. */
function readId(value: unknown): string {
  const text = textOf(value) ?? '';
  return text.endsWith('=') ? Buffer.from(text, 'base64').toString('hex') : text.toLowerCase();
}

/** Nanoseconds since 1970 have more digits than a double, so they are rounded as text. */
function toMicroseconds(value: unknown): number {
  if (typeof value !== 'string' || !/^\d{4,}$/.test(value)) return Math.round(numberOf(value) / 1000);
  return Number(value.slice(0, -3)) + Math.round(Number(value.slice(-3)) / 1000);
}
