/** Fills a topic with real spans, as the OpenTelemetry Collector's Kafka exporter would. */
import { createHash } from 'node:crypto';
import { Kafka, Partitioners, logLevel, type Message } from 'kafkajs';
import {
  asJson,
  asProtobuf,
  mapSpans,
  repeatedRequests,
  spansOf,
  type OtlpRequest,
  type OtlpSpan,
} from './repeated-spans';

const BYTES_A_SEND = 500_000;

/** Well in the past, since a span cannot move the time beyond that of its message. */
const FIRST_ROUND = -10_000;

const NANOSECONDS_BETWEEN_COPIES = 7_000_000n;

interface Attribute {
  key: string;
  value: unknown;
}

export interface SpanTopic {
  recording: string;
  encoding: 'protobuf' | 'JSON';
  /** As with `partition_traces_by_id`: a message holds spans of one trace, and is keyed by its id. */
  isByTrace: boolean;
  /** How many copies of the recording run at once, each with users of its own. */
  copies: number;
  spans: number;
  partitions: number;
}

/** Returns how many spans it sent, in whole requests. */
export async function fillSpanTopic(broker: string, topic: string, shape: SpanTopic): Promise<number> {
  const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING, retry: { retries: 10 } });
  const admin = kafka.admin();
  await admin.createTopics({ topics: [{ topic, numPartitions: shape.partitions }], waitForLeaders: false });
  await admin.disconnect();
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  const encode = shape.encoding === 'JSON' ? asJson : asProtobuf;
  const messages: Message[] = [];
  let bytes = 0;
  let sent = 0;
  for (const request of overlaid(repeatedRequests(shape.recording, Infinity, FIRST_ROUND), shape.copies)) {
    const spans = spansOf(request);
    const keys = shape.isByTrace ? new Set(spans.map(({ traceId }) => traceId)) : [null];
    for (const key of keys) {
      const value = encode(key === null ? request : ofTrace(request, key));
      messages.push({ key, value });
      bytes += value.length;
    }
    sent += spans.length;
    if (bytes < BYTES_A_SEND && sent < shape.spans) continue;
    await producer.send({ topic, messages: messages.splice(0) });
    bytes = 0;
    if (sent >= shape.spans) break;
  }
  await producer.disconnect();
  return sent;
}

function* overlaid(requests: Iterable<OtlpRequest>, copies: number): Generator<OtlpRequest> {
  for (const request of requests) {
    yield request;
    for (let copy = 1; copy < copies; copy++) yield mapSpans(request, (span) => copyOf(span, copy));
  }
}

function copyOf(span: OtlpSpan & { attributes?: Attribute[] }, copy: number): OtlpSpan {
  const later = (time: string): string => String(BigInt(time) + BigInt(copy) * NANOSECONDS_BETWEEN_COPIES);
  const ofCopy = ({ key, value }: Attribute): Attribute =>
    key.includes('session') ? { key, value: { stringValue: `${copy} ${JSON.stringify(value)}` } } : { key, value };
  return {
    ...span,
    ...(span.attributes && { attributes: span.attributes.map(ofCopy) }),
    traceId: createHash('md5').update(`${copy} ${span.traceId}`).digest('hex'),
    startTimeUnixNano: later(span.startTimeUnixNano),
    endTimeUnixNano: later(span.endTimeUnixNano),
  };
}

function ofTrace(request: OtlpRequest, id: string): OtlpRequest {
  const resourceSpans = request.resourceSpans.flatMap((resource) => {
    const scopeSpans = resource.scopeSpans.flatMap((scope) => {
      const spans = scope.spans.filter(({ traceId }) => traceId === id);
      return spans.length > 0 ? [{ ...scope, spans }] : [];
    });
    return scopeSpans.length > 0 ? [{ ...resource, scopeSpans }] : [];
  });
  return { resourceSpans };
}
