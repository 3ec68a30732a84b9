import type { Span } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';
import type { Reader, ReaderOutput } from '../format';
import { parseSoundLine, tellDocument } from '../text/json-documents';
import { JsonSplitter, type JsonListener } from '../text/json-splitter';
import { countJsonValues } from '../text/json-values';
import { WholeLines } from '../text/whole-lines';

const MOST_VALUES = 1_000_000;

/** What a longer line is parsed into outlives collections of garbage, which undoes the gain. Nor can it have too many values. */
const LONGEST_PARSED = 1_000_000;

/** Room for a Collector's batch of 8,192 spans. */
const LONGEST_SCANNED = 16_000_000;

/** A quicker way to the spans of a line that is a whole document. It gives nothing for any other line. */
type Scan = (line: Buffer) => Span[] | undefined;

/** Cuts records out of JSON, and refuses one with too many values before it is parsed. */
export function createJsonReader(listener: JsonListener, output: ReaderOutput<Span>, scan?: Scan): Reader<Span> {
  let ended = 0;
  let values = 0;
  let lastLine = 1;
  const splitter = new JsonSplitter(
    {
      ...listener,
      record(value, path, line) {
        ended++;
        lastLine = line;
        listener.record(value, path, line);
      },
      leave(path) {
        ended++;
        listener.leave(path);
      },
    },
    output,
  );
  const lines = new WholeLines({
    longestLine: scan ? LONGEST_SCANNED : LONGEST_PARSED,
    isBetweenDocuments: () => splitter.isBetweenDocuments,
    takeLine(line) {
      const spans = scan?.(line);
      const document = spans || line.length > LONGEST_PARSED ? undefined : parseSoundLine(line);
      if (!spans && !document) return false;
      lastLine = splitter.passLine();
      values = 0;
      if (document) tellDocument(document, listener, lastLine);
      for (const span of spans ?? []) output.add(span);
      return true;
    },
    write(bytes) {
      const before = ended;
      splitter.write(bytes);
      // Only a chunk in which nothing ended is counted, so ordinary files pay nothing.
      values = ended === before ? values + countJsonValues(bytes, MOST_VALUES) : 0;
      if (values > MOST_VALUES)
        throw new InputError(`${output.file}:${lastLine}: the next record has over ${counted(MOST_VALUES, 'value')}`);
    },
  });
  return {
    write: (chunk) => lines.write(chunk),
    finish() {
      lines.endLine();
      splitter.finish();
    },
  };
}
