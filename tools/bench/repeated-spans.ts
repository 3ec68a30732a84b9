/** Real spans in any quantity: a recording's export requests, again and again, with fresh trace ids and later times. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import protobuf from 'protobufjs';

/** As OTLP's JSON has it: ids are hexadecimal, and times are digits. The other fields are there too. */
export interface OtlpSpan {
  traceId: string;
  spanId: string;
  parentSpanId?: string | undefined;
  startTimeUnixNano: string;
  endTimeUnixNano: string;
}

export interface OtlpRequest {
  resourceSpans: { resource?: unknown; scopeSpans: { scope?: unknown; spans: OtlpSpan[] }[] }[];
}

const FOLDER = join(import.meta.dirname, '..', '..', 'examples', 'recordings');

/** Services under OpenTelemetry's JavaScript SDK, and under its Java agent. */
export const RECORDINGS = {
  shop: join(FOLDER, 'shop-08.otlp.jsonl.gz'),
  store: join(FOLDER, 'checkout-06.otlp.pb.gz'),
};

export const FULL_SCHEMA = join(import.meta.dirname, 'otlp.proto');

const REQUEST = protobuf.loadSync(FULL_SCHEMA).lookupType('ExportTraceServiceRequest');
const PREFIX_BYTES = 4;
const NANOSECONDS = 1_000_000_000n;

/** All that a program must do to have a request's fields, and no more. */
export function decodeBare(message: Uint8Array): unknown {
  return REQUEST.decode(message);
}

export function asJson(request: OtlpRequest): Buffer {
  return Buffer.from(JSON.stringify(request));
}

export function asJsonLine(request: OtlpRequest): Buffer {
  return Buffer.concat([asJson(request), Buffer.from('\n')]);
}

export function asProtobuf(request: OtlpRequest): Buffer {
  const withBase64 = mapSpans(request, (span) => withIds(span, 'hex', 'base64'));
  return Buffer.from(REQUEST.encode(REQUEST.fromObject(withBase64)).finish());
}

/** After its length, as the Collector's file exporter writes it. */
export function asFrame(request: OtlpRequest): Buffer {
  const message = asProtobuf(request);
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32BE(message.length);
  return Buffer.concat([prefix, message]);
}

export function spansOf(request: OtlpRequest): OtlpSpan[] {
  return request.resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans));
}

/** From gzipped JSON Lines or frames. */
export function readRecording(path: string): OtlpRequest[] {
  const bytes = gunzipSync(readFileSync(path));
  if (path.includes('.jsonl')) {
    const lines = bytes.toString().trimEnd().split('\n');
    return lines.map((line) => JSON.parse(line) as OtlpRequest);
  }
  const requests: OtlpRequest[] = [];
  for (let position = 0; position < bytes.length;) {
    const from = position + PREFIX_BYTES;
    position = from + bytes.readUInt32BE(position);
    const message = REQUEST.decode(bytes.subarray(from, position));
    const request = REQUEST.toObject(message, { longs: String, bytes: String }) as OtlpRequest;
    requests.push(mapSpans(request, (span) => withIds(span, 'base64', 'hex')));
  }
  return requests;
}

/** Each round begins within a second of the end of the last. With no number of rounds, it never ends. */
export function* repeatedRequests(path: string, rounds = Infinity, firstRound = 0): Generator<OtlpRequest> {
  const requests = readRecording(path);
  const period = periodOf(requests.flatMap(spansOf));
  for (let round = firstRound; round < firstRound + rounds; round++) {
    const shifted = (time: string): string => String(BigInt(time) + BigInt(round) * period);
    const freshIds = new Map<string, string>();
    const freshId = (id: string): string => {
      const fresh = freshIds.get(id) ?? createHash('md5').update(`${round} ${id}`).digest('hex');
      freshIds.set(id, fresh);
      return fresh;
    };
    for (const request of requests) {
      yield mapSpans(request, (span) => ({
        ...span,
        traceId: freshId(span.traceId),
        startTimeUnixNano: shifted(span.startTimeUnixNano),
        endTimeUnixNano: shifted(span.endTimeUnixNano),
      }));
    }
  }
}

/** Whole seconds, so that times which a tracer rounded stay round. */
function periodOf(spans: OtlpSpan[]): bigint {
  const starts = spans.map(({ startTimeUnixNano }) => BigInt(startTimeUnixNano));
  const ends = spans.map(({ endTimeUnixNano }) => BigInt(endTimeUnixNano));
  const first = starts.reduce((earliest, time) => (time < earliest ? time : earliest));
  const last = ends.reduce((latest, time) => (time > latest ? time : latest));
  return ((last - first) / NANOSECONDS + 1n) * NANOSECONDS;
}

export function mapSpans(request: OtlpRequest, change: (span: OtlpSpan) => OtlpSpan): OtlpRequest {
  const resourceSpans = request.resourceSpans.map((resource) => ({
    ...resource,
    scopeSpans: resource.scopeSpans.map((scope) => ({ ...scope, spans: scope.spans.map(change) })),
  }));
  return { resourceSpans };
}

function withIds(span: OtlpSpan, from: BufferEncoding, to: BufferEncoding): OtlpSpan {
  const recoded = (id: string): string => Buffer.from(id, from).toString(to);
  const parentSpanId = span.parentSpanId && recoded(span.parentSpanId);
  return { ...span, traceId: recoded(span.traceId), spanId: recoded(span.spanId), parentSpanId };
}
