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
import { attributeOf, endOf, fieldsOf, listOf, numberOf, paddedId, textOf, type Fields } from '../../spans/loose-json';

const KINDS: SpanKind[] = ['server', 'client', 'producer', 'consumer'];

const tagsOfProcess = new WeakMap<Fields, Attributes>();

/** `processes` are its trace's, by id. */
export function readJaegerSpan(record: unknown, processes: Fields, options: SpanOptions): ParsedSpan {
  const span = fieldsOf(record);
  const owner = fieldsOf(span.process ?? processes[textOf(span.processID) ?? '']);
  const service = textOf(owner.serviceName);
  if (service === undefined) return { problem: `span ${quote(span.spanID)} has no process that names its service` };

  const inherited = tagsOfProcess.get(owner) ?? readTags(owner, options);
  tagsOfProcess.set(owner, inherited);
  const attributes = readTags(span, options, inherited);
  const statedKind = attributes.raw(TOPICS.kind)?.toLowerCase();
  const traceId = paddedId(span.traceID);
  // A reference to another trace is a link, not a parent.
  const references = listOf(span.references).filter((each) => paddedId(each.traceID ?? traceId) === traceId);
  const parent = references.find(({ refType }) => refType !== 'FOLLOWS_FROM') ?? references[0];
  const start = Math.round(numberOf(span.startTime));
  return createSpan(
    {
      traceId,
      spanId: paddedId(span.spanID),
      parentId: paddedId(parent?.spanID ?? span.parentSpanID),
      name: textOf(span.operationName) ?? '',
      service,
      kind: KINDS.find((kind) => kind === statedKind) ?? 'internal',
      start,
      end: endOf(start, span.duration),
      isDetached: parent?.refType === 'FOLLOWS_FROM',
      attributes,
      resource: inherited,
    },
    options,
  );
}

function readTags({ tags }: Fields, options: SpanOptions, inherited?: Attributes): Attributes {
  const { byName } = SoughtKeys.under(options);
  const attributes = new Attributes(inherited);
  for (const { key, value } of listOf(tags)) {
    const sought = typeof key === 'string' ? byName.get(key) : undefined;
    const text = sought && attributeOf(value);
    if (sought && text !== undefined) attributes.set(sought, text);
  }
  return attributes;
}
