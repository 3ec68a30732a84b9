/** Jaeger's query API and the download of its page: `{"data": [trace, ...]}`, a list of traces, or traces in a row. */
import type { Format } from '../../format';
import { AwaitingOwner } from '../../spans/awaiting-owner';
import { createJsonReader } from '../../spans/json-reader';
import { fieldsOf, type Fields } from '../../spans/loose-json';
import { recogniseSpanJson } from '../../spans/recognise-json';
import { readJaegerSpan } from './span';

const MARKS = /"spanID"\s*:|^\s*\{\s*"data"\s*:\s*(?:\[\s*\]|null)/;

export const jaegerJson: Format<'span'> = {
  yields: 'span',
  recognisesOpening: (opening) => recogniseSpanJson(opening, (text) => MARKS.test(text)),
  createReader(output, options) {
    let processes: Fields = {};
    let traceDepth = 0;
    const spans = new AwaitingOwner(output.file);
    return createJsonReader(
      {
        isRecord: (path) => path.at(-1) === 'processes' || path.at(-2) === 'spans',
        record(value, path, line) {
          const isSpan = path.at(-1) !== 'processes';
          traceDepth = path.length - (isSpan ? 2 : 1);
          if (isSpan) spans.add(value, line);
          else processes = fieldsOf(value);
        },
        leave(path) {
          if (path.length !== traceDepth) return;
          for (const { span, line } of spans.take()) output.parsed(readJaegerSpan(span, processes, options), line);
          processes = {};
        },
      },
      output,
    );
  },
};
