import { InputError } from '@kneepoint/trace';
import type { Format } from '../../format';
import { createJsonReader } from '../../spans/json-reader';
import { recogniseSpanJson } from '../../spans/recognise-json';
import { isVersion1, readZipkinSpan } from './span';

/** Spans in a row, as a store exports them; lists of spans, as tracers send them; and the query API's list of traces. */
export const zipkinFormats = [0, 1, 2].map(withSpansUnder);

const SPAN_FIELDS = [/"traceId"\s*:/, /"id"\s*:/, /"(?:localEndpoint|timestamp|annotations)"\s*:/];

function withSpansUnder(lists: number): Format<'span'> {
  const hasMarks = (text: string): boolean =>
    listsOpenAtFirstObject(text) === lists && SPAN_FIELDS.every((field) => field.test(text));
  return {
    yields: 'span',
    recognisesOpening: (opening) => recogniseSpanJson(opening, hasMarks),
    createReader: (output, options) =>
      createJsonReader(
        {
          isRecord: (path) => path.length > lists,
          record(value, _, line) {
            for (const span of [value].flat()) {
              if (isVersion1(span))
                throw new InputError(`${output.file}:${line}: is Zipkin v1; export the traces from /api/v2/traces`);
              output.parsed(readZipkinSpan(span, options), line);
            }
          },
          leave: () => undefined,
        },
        output,
      ),
  };
}

function listsOpenAtFirstObject(text: string): number {
  const opening = text.slice(0, Math.max(0, text.indexOf('{')));
  return opening.split('[').length - opening.split(']').length;
}
