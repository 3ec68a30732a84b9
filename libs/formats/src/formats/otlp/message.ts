/** One export request, as a Kafka message or a frame of a file holds it. */
import { LARGEST_RECORD_MEGABYTES, decompressZstd, isZstd } from '@kneepoint/compression';
import type { ParsedSpan, SpanOptions } from '@kneepoint/spans';
import { counted } from '@kneepoint/wording';
import { fieldsOf, itemsOf, listOf } from '../../spans/loose-json';
import { decodeUtf8 } from '../../text/encodings';
import { countJsonValues } from '../../text/json-values';
import { decodeSpans } from './decode-spans';
import { REQUEST, countFields } from './fields';
import { scanSpans } from './scan-spans';
import { readAttributes, readOtlpSpan } from './span';

/** The tag of `resourceSpans`, with which every request in protobuf begins. */
export const REQUEST_TAG = REQUEST.resourceSpans;

/** Ample for a Collector's batch of 8,192 spans with 50 attributes each. */
const MOST_VALUES = 3_000_000;

const EMPTY_JSON = /^\s*\{\s*(?:"resourceSpans"\s*:\s*null\s*)?\}\s*$/;

export interface MessageProblem {
  problem: string;
  /** It passes a limit, and may well be sound. */
  isTooLarge?: boolean;
  /** It is `{}`, as protobuf's JSON writes a request with no spans. */
  isEmpty?: boolean;
}

/** Its spans, from protobuf or JSON; or the reason that it is neither. */
export function readOtlpMessage(stored: Buffer, options: SpanOptions): ParsedSpan[] | MessageProblem {
  const unpacked = isZstd(stored)
    ? unlessDamaged(() => ({ bytes: decompressZstd(stored, LARGEST_RECORD_MEGABYTES * 2 ** 20) }))
    : { bytes: stored };
  if (!unpacked) return { problem: 'the zstd data is damaged' };
  const { bytes } = unpacked;
  if (!bytes) {
    const problem = `the zstd data holds over ${LARGEST_RECORD_MEGABYTES} MB, or has too wide a window`;
    return { problem, isTooLarge: true };
  }
  if (bytes.length === 0) return [];
  if (bytes.length > MOST_VALUES && countValues(bytes) > MOST_VALUES)
    return { problem: `a record has over ${counted(MOST_VALUES, 'value')}`, isTooLarge: true };
  // That tag is also a line feed, with which JSON may begin.
  const decoded = bytes[0] === REQUEST_TAG ? unlessDamaged(() => decodeSpans(bytes, options)) : undefined;
  return decoded ?? scanSpans(bytes, options) ?? parseSpans(bytes, options);
}

/** The general reader of JSON. */
export function parseSpans(bytes: Buffer, options: SpanOptions): ParsedSpan[] | MessageProblem {
  const { resourceSpans } = fieldsOf(unlessDamaged((): unknown => JSON.parse(decodeUtf8(bytes).trim())));
  if (!Array.isArray(resourceSpans)) {
    const problem = 'not OTLP spans in protobuf or JSON, or damaged';
    return EMPTY_JSON.test(bytes.toString('latin1', 0, 100)) ? { problem, isEmpty: true } : { problem };
  }
  const parsed: ParsedSpan[] = [];
  for (const { resource, scopeSpans, instrumentationLibrarySpans } of listOf(resourceSpans)) {
    const attributes = readAttributes(resource, options);
    for (const { spans } of listOf(scopeSpans ?? instrumentationLibrarySpans)) {
      for (const span of itemsOf(spans)) parsed.push(readOtlpSpan(span, attributes, options));
    }
  }
  return parsed;
}

function unlessDamaged<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whichever way it would be decoded. */
function countValues(bytes: Buffer): number {
  const fields = bytes[0] === REQUEST_TAG ? unlessDamaged(() => countFields(bytes, MOST_VALUES)) : undefined;
  return fields ?? countJsonValues(bytes, MOST_VALUES);
}
