import type { Span } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';
import type { Reader, ReaderOutput } from '../format';
import { parseSoundLine, tellDocument } from '../text/json-documents';
import { JsonSplitter, type JsonListener } from '../text/json-splitter';
import { countJsonValues } from '../text/json-values';
import { WholeLines } from '../text/whole-lines';

const MOST_VALUES = 1_000_000;

/** Cuts records out of JSON, and refuses one with too many values before it is parsed. */
export function createJsonReader(listener: JsonListener, output: ReaderOutput<Span>): Reader<Span> {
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
    isBetweenDocuments: () => splitter.isBetweenDocuments,
    takeLine(line) {
      const document = parseSoundLine(line);
      if (!document) return false;
      lastLine = splitter.passLine();
      values = 0;
      tellDocument(document, listener, lastLine);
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
