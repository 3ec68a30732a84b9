/**
 * The fields of opentelemetry-proto's trace messages that the model needs, by their tags. The rest are passed over, and
 * since maps, and lists within lists, are among them, no message here can nest without limit.
 */
import protobuf from 'protobufjs/minimal.js';

const varint = (id: number): number => id << 3;
const fixed64 = (id: number): number => (id << 3) | 1;
const delimited = (id: number): number => (id << 3) | 2;

export const REQUEST = { resourceSpans: delimited(1) };
export const RESOURCE_SPANS = { resource: delimited(1), scopeSpans: delimited(2) };
export const RESOURCE = { attributes: delimited(1) };
export const SCOPE_SPANS = { spans: delimited(2) };
export const SPAN = {
  traceId: delimited(1),
  spanId: delimited(2),
  traceState: delimited(3),
  parentSpanId: delimited(4),
  name: delimited(5),
  kind: varint(6),
  startTimeUnixNano: fixed64(7),
  endTimeUnixNano: fixed64(8),
  attributes: delimited(9),
  status: delimited(15),
};
export const STATUS = { code: varint(3) };
export const KEY_VALUE = { key: delimited(1), value: delimited(2) };
export const ANY_VALUE = {
  stringValue: delimited(1),
  boolValue: varint(2),
  intValue: varint(3),
  doubleValue: fixed64(4),
  arrayValue: delimited(5),
};
export const ARRAY_VALUE = { values: delimited(1) };

/** The messages within a message, by tag. */
interface Nesting {
  [tag: number]: Nesting | undefined;
}

const IN_ATTRIBUTE: Nesting = { [KEY_VALUE.value]: { [ANY_VALUE.arrayValue]: { [ARRAY_VALUE.values]: {} } } };

const IN_REQUEST: Nesting = {
  [REQUEST.resourceSpans]: {
    [RESOURCE_SPANS.resource]: { [RESOURCE.attributes]: IN_ATTRIBUTE },
    [RESOURCE_SPANS.scopeSpans]: { [SCOPE_SPANS.spans]: { [SPAN.attributes]: IN_ATTRIBUTE, [SPAN.status]: {} } },
  },
};

/** How many fields a request has, counted no further than just past `most`, and without building anything. */
export function countFields(bytes: Uint8Array, most: number): number {
  const reader = protobuf.Reader.create(bytes);
  let count = 0;
  const walk = (nesting: Nesting, end: number): void => {
    while (reader.pos < end && count <= most) {
      const tag = reader.uint32();
      const inner = nesting[tag];
      count++;
      if (inner) walk(inner, reader.uint32() + reader.pos);
      else reader.skipType(tag & 7);
    }
  };
  walk(IN_REQUEST, bytes.length);
  return count;
}
