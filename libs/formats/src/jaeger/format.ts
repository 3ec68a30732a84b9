/** Jaeger's query API and the download of its page: `{"data": [trace, ...]}`, a list of traces, or traces in a row. */
import { AwaitingOwner } from '../spans/awaiting-owner';
import { fieldsOf, isJsonWith, type Fields } from '../spans/loose-json';
import { createJsonReader } from '../spans/json-reader';
import type { SpanFormat } from '../spans/span-format';
import { readJaegerSpan } from './span';

export const jaegerJson: SpanFormat = {
  recognises: (head) => isJsonWith(head, /"spanID"\s*:|^\s*\{\s*"data"\s*:\s*(?:\[\s*\]|null)/),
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
          for (const [span, line] of spans.take()) output.span(readJaegerSpan(span, processes, options), line);
          processes = {};
        },
      },
      output,
    );
  },
};
