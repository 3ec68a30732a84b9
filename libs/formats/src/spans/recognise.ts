import { isZstd } from '@kneepoint/compression';
import { InputError } from '@kneepoint/trace';
import { jaegerJson } from '../jaeger/format';
import { otlpJson } from '../otlp/json';
import { BYTES_TO_RECOGNISE_PROTOBUF, otlpFrames, otlpProtobuf } from '../otlp/protobuf';
import { LINE_FEED } from '../text/ascii';
import { withoutUtf16 } from '../text/encodings';
import { displayName } from '../text/file-errors';
import { peek } from '../text/peek';
import { zipkinFormats } from '../zipkin/format';
import type { SpanFormat } from './span-format';

const BINARY_FORMATS = [otlpProtobuf, otlpFrames];
const JSON_FORMATS = [otlpJson, jaegerJson, ...zipkinFormats];
const MOST_BYTES_TO_RECOGNISE = 1 << 20;

/** An event may carry a span's id among its other fields. */
const EVENT_LINE = /^\s*\{(?=[^[\n]*"station"\s*:)(?=[^[\n]*"arrive"\s*:)|^\s*\{\s*"(?:job|station|arrive|system)"/;

export interface OpenFile {
  path: string;
  /** Absent if it does not hold spans. */
  format: SpanFormat | undefined;
  bytes: AsyncGenerator<Buffer>;
}

/** Reads no more than it must, since events on standard input may come slowly. */
export async function recogniseSpans(path: string, source: AsyncGenerator<Buffer>): Promise<OpenFile> {
  let { head, all } = await peek(source, 4);
  if (isZstd(head))
    throw new InputError(`${displayName(path)}: is compressed with zstd; pipe it in through "zstd -dc"`);
  if ((head[0] ?? Infinity) <= LINE_FEED) ({ head, all } = await peek(all, BYTES_TO_RECOGNISE_PROTOBUF));
  const binary = BINARY_FORMATS.find((format) => format.recognises(head));
  if (binary) return { path, format: binary, bytes: all };

  all = withoutUtf16(all);
  for (let wanted = 4; ; wanted = 2 * head.length) {
    ({ head, all } = await peek(all, wanted));
    const text = head.toString();
    const mayBeSpans = /^\s*(?:[[{]|$)/.test(text) && !EVENT_LINE.test(text);
    const format = mayBeSpans ? JSON_FORMATS.find((each) => each.recognises(head)) : undefined;
    if (format || !mayBeSpans || head.length < wanted || head.length >= MOST_BYTES_TO_RECOGNISE)
      return { path, format, bytes: all };
  }
}
