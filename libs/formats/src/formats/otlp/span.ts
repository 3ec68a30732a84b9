/** One span of OTLP, as JSON has it. */
import {
  Attributes,
  SoughtKeys,
  TOPICS,
  createSpan,
  type ParsedSpan,
  type SpanKind,
  type SpanOptions,
} from '@kneepoint/spans';
import { quote } from '@kneepoint/wording';
import { attributeOf, fieldsOf, itemsOf, numberOf, textOf } from '../../spans/loose-json';

const KINDS_BY_NUMBER: readonly SpanKind[] = ['internal', 'internal', 'server', 'client', 'producer', 'consumer'];

const KINDS_BY_NAME = new Map<string, SpanKind>(
  KINDS_BY_NUMBER.flatMap((kind, number) => {
    const name = number === 0 ? 'unspecified' : kind;
    return [String(number), name, `span_kind_${name}`].map((key) => [key, kind] as const);
  }),
);

const ERROR_CODE = 2;
const ERROR_STATUS = /^(?:2|(?:status_code_)?error)$/i;
const DIGITS_OF_NANOSECONDS = 3;
const ZERO = 48;

export function kindOf(stated: unknown): SpanKind | undefined {
  if (typeof stated === 'number') return KINDS_BY_NUMBER[stated];
  return KINDS_BY_NAME.get(textOf(stated)?.toLowerCase() ?? 'internal');
}

export function unknownKind(spanId: unknown, kind: unknown): ParsedSpan {
  return { problem: `span ${quote(spanId)} has the unknown kind ${quote(kind)}` };
}

export function isErrorCode(code: unknown): boolean {
  return typeof code === 'string' ? ERROR_STATUS.test(code) : code === ERROR_CODE;
}

/** The attributes of a resource, or of a span over its resource's. */
export function readAttributes(owner: unknown, options: SpanOptions, resource?: Attributes): Attributes {
  const { byName } = SoughtKeys.under(options);
  const attributes = new Attributes(resource);
  for (const attribute of itemsOf(fieldsOf(owner).attributes)) {
    const { key, value } = fieldsOf(attribute);
    const sought = typeof key === 'string' ? byName.get(key) : undefined;
    if (!sought) continue;
    const text = textOfValue(value);
    if (text !== undefined) attributes.set(sought, text);
  }
  return attributes;
}

export function textOfValue(value: unknown): string | undefined {
  const { arrayValue } = fieldsOf(value);
  return attributeOf(arrayValue ? itemsOf(fieldsOf(arrayValue).values).map(scalarOf) : scalarOf(value));
}

function scalarOf(value: unknown): unknown {
  const fields = fieldsOf(value);
  return fields.stringValue ?? fields.intValue ?? fields.doubleValue ?? fields.boolValue;
}

export function readOtlpSpan(record: unknown, resource: Attributes, options: SpanOptions): ParsedSpan {
  const span = fieldsOf(record);
  const kind = kindOf(span.kind);
  if (!kind) return unknownKind(span.spanId, span.kind);
  // Protobuf leaves out a field that is zero.
  const start = toMicroseconds(span.startTimeUnixNano ?? 0);
  const end = toMicroseconds(span.endTimeUnixNano ?? 0);
  return createSpan(
    {
      traceId: readId(span.traceId),
      spanId: readId(span.spanId),
      parentId: readId(span.parentSpanId),
      name: textOf(span.name) ?? '',
      service: resource.raw(TOPICS.service),
      kind,
      start,
      end: end === 0 ? undefined : end,
      hasErrorStatus: isErrorCode(fieldsOf(span.status).code),
      attributes: readAttributes(span, options, resource),
      resource,
      traceState: textOf(span.traceState),
    },
    options,
  );
}

/** OTLP asks for hexadecimal, but protobuf's own JSON has base64, which at these lengths is always padded. */
export function readId(value: unknown): string {
  const text = textOf(value) ?? '';
  return text.endsWith('=') ? Buffer.from(text, 'base64').toString('hex') : text.toLowerCase();
}

/** Nanoseconds since 1970 have more digits than a double, so the last three are kept apart. */
export function toMicroseconds(value: unknown): number {
  if (typeof value !== 'string' || value.length <= DIGITS_OF_NANOSECONDS) return Math.round(numberOf(value) / 1000);
  let microseconds = 0;
  let nanoseconds = 0;
  for (let index = 0; index < value.length; index++) {
    const digit = value.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) return Math.round(numberOf(value) / 1000);
    if (index < value.length - DIGITS_OF_NANOSECONDS) microseconds = 10 * microseconds + digit;
    else nanoseconds = 10 * nanoseconds + digit;
  }
  return microseconds + Math.round(nanoseconds / 1000);
}
