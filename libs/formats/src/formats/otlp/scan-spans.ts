/**
 * An export request in JSON, read straight from its bytes. Most of a span is never looked at, and most of the rest has been
 * seen before, so building all of it would cost more than everything that follows. What a value means is left to the
 * general reader's functions, and so is any request that is not laid out as exporters write them.
 */
import {
  Attributes,
  SoughtKeys,
  TOPICS,
  createSpan,
  type SoughtKey,
  type Span,
  type SpanKind,
  type SpanOptions,
} from '@kneepoint/spans';
import { isUtf8 } from 'node:buffer';
import { fieldsOf, textOf } from '../../spans/loose-json';
import { JsonCursor } from './json-cursor';
import { Phrases } from './phrases';
import { RecentValues } from './recent-values';
import { isErrorCode, kindOf, readId, textOfValue, toMicroseconds } from './span';

const SPAN_FIELDS = [
  'traceId',
  'spanId',
  'parentSpanId',
  'name',
  'kind',
  'startTimeUnixNano',
  'endTimeUnixNano',
  'attributes',
  'status',
  'traceState',
] as const;

type SpanField = (typeof SPAN_FIELDS)[number];

const spanFields = new Phrases<SpanField | undefined>(undefined);

/** It gives the list's own copy of the name, which compares by identity. Nothing for a field that is not needed. */
function readSpanField(cursor: JsonCursor): SpanField | undefined {
  const name = cursor.name();
  return SPAN_FIELDS.find((field) => field === name);
}

/** In its quotes. */
const LONGEST_ID = 34;

/** What cannot be kept as undefined is kept as false. */
const recent = {
  ids: new RecentValues<string>(LONGEST_ID),
  texts: new RecentValues<string | false>(),
  kinds: new RecentValues<SpanKind | false>(),
  statuses: new RecentValues<boolean>(),
  values: new RecentValues<string | false>(),
};

const asText = (value: unknown): string | false => textOf(value) ?? false;
const asKind = (value: unknown): SpanKind | false => kindOf(value) ?? false;
const asIsError = (status: unknown): boolean => isErrorCode(fieldsOf(status).code);
const asValue = (value: unknown): string | false => textOfValue(value) ?? false;

/** What has been learnt of attributes' keys. It holds only while the same ones are sought. */
class KeyFinder {
  readonly openings = new Phrases<SoughtKey | undefined>(undefined);

  /** From an attribute's opening up to its value. */
  readonly readKey = (cursor: JsonCursor): SoughtKey | undefined => {
    if (!cursor.entersObject() || cursor.name() !== 'key') cursor.giveUp();
    const key = cursor.value();
    if (!cursor.hasMoreFields() || cursor.name() !== 'value') cursor.giveUp();
    return typeof key === 'string' ? this.sought.byName.get(key) : undefined;
  };

  constructor(readonly sought: SoughtKeys) {}
}

let latestFinder: KeyFinder | undefined;

/** Nothing unless the bytes are one request in the usual layout, all of whose spans are sound. */
export function scanSpans(bytes: Buffer, options: SpanOptions): Span[] | undefined {
  const sought = SoughtKeys.under(options);
  if (latestFinder?.sought !== sought) latestFinder = new KeyFinder(sought);
  try {
    return isUtf8(bytes) ? new RequestScanner(new JsonCursor(bytes), latestFinder, options).scan() : undefined;
  } catch {
    return undefined;
  }
}

/** Of a field that is repeated only the last counts, so a list that comes twice is left to the general reader. */
class RequestScanner {
  private readonly spans: Span[] = [];

  constructor(
    private readonly cursor: JsonCursor,
    private readonly finder: KeyFinder,
    private readonly options: SpanOptions,
  ) {}

  scan(): Span[] | undefined {
    const { cursor } = this;
    if (!cursor.entersObject() || cursor.name() !== 'resourceSpans') return undefined;
    for (let has = cursor.entersList(); has; has = cursor.hasMoreItems()) this.scanResourceSpans();
    return !cursor.hasMoreFields() && cursor.ends() ? this.spans : undefined;
  }

  private scanResourceSpans(): void {
    const { cursor } = this;
    let resource: Attributes | undefined;
    let hasScopes = false;
    for (let has = cursor.entersObject(); has; has = cursor.hasMoreFields()) {
      const field = cursor.name();
      if (field === 'resource' && !resource) resource = this.scanResource();
      else if (field === 'scopeSpans' && resource && !hasScopes) {
        hasScopes = true;
        for (let more = cursor.entersList(); more; more = cursor.hasMoreItems()) this.scanScopeSpans(resource);
      } else if (field === 'schemaUrl') cursor.skip();
      else cursor.giveUp();
    }
  }

  private scanResource(): Attributes {
    const { cursor } = this;
    let attributes: Attributes | undefined;
    for (let has = cursor.entersObject(); has; has = cursor.hasMoreFields()) {
      if (cursor.name() === 'attributes') attributes = this.scanAttributes();
      else cursor.skip();
    }
    return attributes ?? new Attributes();
  }

  private scanScopeSpans(resource: Attributes): void {
    const { cursor } = this;
    let hasSpans = false;
    for (let has = cursor.entersObject(); has; has = cursor.hasMoreFields()) {
      const field = cursor.name();
      if (field === 'spans' && !hasSpans) {
        hasSpans = true;
        for (let more = cursor.entersList(); more; more = cursor.hasMoreItems())
          this.spans.push(this.scanSpan(resource));
      } else if (field === 'scope' || field === 'schemaUrl') cursor.skip();
      else cursor.giveUp();
    }
  }

  private scanSpan(resource: Attributes): Span {
    const { cursor } = this;
    let traceId = '';
    let spanId = '';
    let parentId = '';
    let name = '';
    let kind: SpanKind = 'internal';
    let start = 0;
    let end: number | undefined;
    let hasErrorStatus = false;
    let attributes: Attributes | undefined;
    let traceState: string | undefined;
    let phrase = spanFields.opening;
    for (let has = cursor.entersObject(); has; has = cursor.hasMoreFields()) {
      phrase = cursor.phrase(phrase, spanFields, readSpanField);
      const field = phrase.meaning;
      if (field === 'traceId') traceId = cursor.recall(recent.ids, readId);
      else if (field === 'spanId') spanId = readId(cursor.value());
      else if (field === 'parentSpanId') parentId = cursor.recall(recent.ids, readId);
      else if (field === 'name') name = cursor.recall(recent.texts, asText) || '';
      else if (field === 'kind') kind = cursor.recall(recent.kinds, asKind) || cursor.giveUp();
      else if (field === 'startTimeUnixNano') start = this.scanTime();
      else if (field === 'endTimeUnixNano') end = this.scanTime();
      else if (field === 'attributes') attributes = this.scanAttributes(resource);
      else if (field === 'status') hasErrorStatus = cursor.recall(recent.statuses, asIsError);
      else if (field === 'traceState') traceState = textOf(cursor.value());
      else cursor.skip();
    }
    if (end === 0) end = undefined;
    attributes ??= new Attributes(resource);
    const service = resource.raw(TOPICS.service);
    const span = createSpan(
      { traceId, spanId, parentId, name, service, kind, start, end, hasErrorStatus, attributes, resource, traceState },
      this.options,
    );
    return 'problem' in span ? cursor.giveUp() : span;
  }

  private scanTime(): number {
    return this.cursor.microseconds() ?? toMicroseconds(this.cursor.value() ?? 0);
  }

  private scanAttributes(resource?: Attributes): Attributes {
    const { cursor, finder } = this;
    const attributes = new Attributes(resource);
    let phrase = finder.openings.opening;
    for (let has = cursor.entersList(); has; has = cursor.hasMoreItems()) {
      phrase = cursor.phrase(phrase, finder.openings, finder.readKey);
      if (phrase.meaning) this.scanValue(phrase.meaning, attributes);
      else cursor.skip();
      if (cursor.hasMoreFields()) cursor.giveUp();
    }
    return attributes;
  }

  private scanValue(key: SoughtKey, attributes: Attributes): void {
    const text = this.cursor.recall(recent.values, asValue);
    if (text !== false) attributes.set(key, text);
  }
}
