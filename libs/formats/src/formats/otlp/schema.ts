/**
 * The fields of opentelemetry-proto's trace messages that the model needs. The rest are passed over undecoded, and
 * since maps, and lists within lists, are among them, no message here can nest without limit.
 */
import protobuf from 'protobufjs/light.js';

const LENGTH_DELIMITED = 2;

const one = (id: number, type: string): protobuf.IField => ({ id, type });
const many = (id: number, type: string): protobuf.IField => ({ id, type, rule: 'repeated' });
const oneOf = (fields: protobuf.IType['fields']): protobuf.IType => ({
  fields,
  oneofs: { value: { oneof: Object.keys(fields) } },
});

let request: protobuf.Type | undefined;

function defineRequest(): protobuf.Type {
  const values = {
    stringValue: one(1, 'string'),
    boolValue: one(2, 'bool'),
    intValue: one(3, 'int64'),
    doubleValue: one(4, 'double'),
  };
  const span = {
    traceId: one(1, 'bytes'),
    spanId: one(2, 'bytes'),
    traceState: one(3, 'string'),
    parentSpanId: one(4, 'bytes'),
    name: one(5, 'string'),
    kind: one(6, 'int32'),
    startTimeUnixNano: one(7, 'fixed64'),
    endTimeUnixNano: one(8, 'fixed64'),
    attributes: many(9, 'KeyValue'),
    status: one(15, 'Status'),
  };
  return protobuf.Root.fromJSON({
    nested: {
      Request: { fields: { resourceSpans: many(1, 'ResourceSpans') } },
      ResourceSpans: { fields: { resource: one(1, 'Resource'), scopeSpans: many(2, 'ScopeSpans') } },
      Resource: { fields: { attributes: many(1, 'KeyValue') } },
      ScopeSpans: { fields: { spans: many(2, 'Span') } },
      Span: { fields: span },
      KeyValue: { fields: { key: one(1, 'string'), value: one(2, 'AnyValue') } },
      Status: { fields: { code: one(3, 'int32') } },
      AnyValue: oneOf({ ...values, arrayValue: one(5, 'ArrayValue') }),
      ArrayValue: { fields: { values: many(1, 'Item') } },
      Item: oneOf(values),
    },
  }).lookupType('Request');
}

/** An ExportTraceServiceRequest in the shape of its JSON. Throws if the bytes are not one. */
export function decodeRequest(bytes: Uint8Array): unknown {
  request ??= defineRequest();
  return request.toObject(request.decode(bytes), { longs: String, bytes: String });
}

/** How many fields a request has, counted no further than just past `most`, and without building anything. */
export function countFields(bytes: Uint8Array, most: number): number {
  request ??= defineRequest();
  const reader = protobuf.Reader.create(bytes);
  let count = 0;
  const walk = (type: protobuf.Type, end: number): void => {
    while (reader.pos < end && count <= most) {
      const tag = reader.uint32();
      const inner = type.fieldsById[tag >>> 3]?.resolve().resolvedType;
      count++;
      if (inner instanceof protobuf.Type && (tag & 7) === LENGTH_DELIMITED) walk(inner, reader.uint32() + reader.pos);
      else reader.skipType(tag & 7);
    }
  };
  walk(request, bytes.length);
  return count;
}
