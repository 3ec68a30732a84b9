import { Attributes } from '@kneepoint/spans';
import type { Format } from '../../format';
import { AwaitingOwner } from '../../spans/awaiting-owner';
import { createJsonReader } from '../../spans/json-reader';
import { recogniseSpanJson } from '../../spans/recognise-json';
import { scanSpans } from './scan-spans';
import { readAttributes, readOtlpSpan } from './span';

/** Tempo calls them batches. */
const RESOURCE_LISTS = new Set<unknown>(['resourceSpans', 'batches']);

const LOST = { problem: "a span's service is unknown, since its resource is damaged" };

const MARKS = /"resourceSpans"\s*:|"batches"\s*:\s*\[\s*\{\s*"resource"/;

export const otlpJson: Format<'span'> = {
  yields: 'span',
  recognisesOpening: (opening) => recogniseSpanJson(opening, (text) => MARKS.test(text)),
  createReader(output, options) {
    let resource: Attributes | typeof LOST | undefined;
    const early = new AwaitingOwner(output.file);
    const read = (span: unknown, owner: Attributes | typeof LOST, line: number): void =>
      output.parsed('problem' in owner ? owner : readOtlpSpan(span, owner, options), line);
    const release = (owner: Attributes | typeof LOST): void => {
      for (const { span, line } of early.take()) read(span, owner, line);
    };
    // Cut at each span, since one resource may hold the whole file.
    return createJsonReader(
      {
        isRecord: (path) => path.at(-1) === 'resource' || path.at(-2) === 'spans',
        record(value, path, line) {
          const isSpan = path.at(-1) !== 'resource';
          if (isSpan && resource) read(value, resource, line);
          else if (isSpan) early.add(value, line);
          else if (RESOURCE_LISTS.has(path.at(-3))) {
            resource = readAttributes(value, options);
            release(resource);
          }
        },
        lost(path) {
          if (path.at(-1) !== 'resource') return;
          resource = LOST;
          release(LOST);
        },
        leave(path) {
          if (path.length > 1 && !RESOURCE_LISTS.has(path.at(-2))) return;
          release(new Attributes());
          resource = undefined;
        },
      },
      output,
      (line) => scanSpans(line, options),
    );
  },
};
