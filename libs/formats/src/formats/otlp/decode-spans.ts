/** An ExportTraceServiceRequest in protobuf. Decoding all of it first would cost more than everything that follows. */
import { Attributes, SoughtKeys, TOPICS, createSpan, type ParsedSpan, type SpanOptions } from '@kneepoint/spans';
import { AttributeDecoder } from './decode-attribute';
import { FieldReader } from './field-reader';
import { REQUEST, RESOURCE, RESOURCE_SPANS, SCOPE_SPANS, SPAN, STATUS } from './fields';
import { isErrorCode, kindOf, unknownKind } from './span';

let latestDecoder: AttributeDecoder | undefined;

/** Throws if the bytes are not a request. */
export function decodeSpans(bytes: Buffer, options: SpanOptions): ParsedSpan[] {
  const sought = SoughtKeys.under(options);
  if (latestDecoder?.sought !== sought) latestDecoder = new AttributeDecoder(sought);
  return new RequestDecoder(new FieldReader(bytes), latestDecoder, options).decode();
}

class RequestDecoder {
  constructor(
    private readonly reader: FieldReader,
    private readonly attributeDecoder: AttributeDecoder,
    private readonly options: SpanOptions,
  ) {}

  decode(): ParsedSpan[] {
    const { reader } = this;
    const spans: ParsedSpan[] = [];
    while (this.seek(REQUEST.resourceSpans, reader.len)) {
      const end = reader.fieldEnd();
      const resource = this.findResource(end);
      while (this.seek(RESOURCE_SPANS.scopeSpans, end)) {
        const endOfScope = reader.fieldEnd();
        while (this.seek(SCOPE_SPANS.spans, endOfScope)) spans.push(this.decodeSpan(resource));
      }
    }
    return spans;
  }

  /** Moves to the next field with this tag, if the message has one. */
  private seek(wanted: number, end: number): boolean {
    const { reader } = this;
    while (reader.hasFieldBefore(end)) {
      const tag = reader.nextTag();
      if (tag === wanted) return true;
      reader.skipField(tag);
    }
    return false;
  }

  /** It looks ahead, since fields may come in any order. */
  private findResource(end: number): Attributes {
    const { reader } = this;
    const from = reader.pos;
    const resource = new Attributes();
    while (this.seek(RESOURCE_SPANS.resource, end)) {
      const endOfResource = reader.fieldEnd();
      while (this.seek(RESOURCE.attributes, endOfResource)) this.attributeDecoder.decodeInto(resource, reader);
    }
    reader.pos = from;
    return resource;
  }

  private decodeSpan(resource: Attributes): ParsedSpan {
    const { reader } = this;
    const endOfSpan = reader.fieldEnd();
    const attributes = new Attributes(resource);
    let traceId = '';
    let spanId = '';
    let parentId = '';
    let name = '';
    let statedKind = 0;
    let start = 0;
    let end: number | undefined;
    let hasErrorStatus = false;
    let traceState: string | undefined;
    while (reader.hasFieldBefore(endOfSpan)) {
      const tag = reader.nextTag();
      if (tag === SPAN.attributes) this.attributeDecoder.decodeInto(attributes, reader);
      else if (tag === SPAN.traceId) traceId = reader.sharedId();
      else if (tag === SPAN.spanId) spanId = reader.spanId();
      else if (tag === SPAN.parentSpanId) parentId = reader.sharedId();
      else if (tag === SPAN.name) name = reader.text();
      else if (tag === SPAN.kind) statedKind = reader.int32();
      else if (tag === SPAN.startTimeUnixNano) start = reader.microseconds();
      else if (tag === SPAN.endTimeUnixNano) end = reader.microseconds() || undefined;
      else if (tag === SPAN.status) hasErrorStatus = this.decodeIsError();
      else if (tag === SPAN.traceState) traceState = reader.text() || undefined;
      else reader.skipField(tag);
    }
    const kind = kindOf(statedKind);
    if (!kind) return unknownKind(spanId, statedKind);
    const service = resource.raw(TOPICS.service);
    return createSpan(
      { traceId, spanId, parentId, name, service, kind, start, end, hasErrorStatus, attributes, resource, traceState },
      this.options,
    );
  }

  private decodeIsError(): boolean {
    const end = this.reader.fieldEnd();
    let code = 0;
    while (this.seek(STATUS.code, end)) code = this.reader.int32();
    return isErrorCode(code);
  }
}
