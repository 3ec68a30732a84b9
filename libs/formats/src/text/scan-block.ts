import { LIMITS } from '@kneepoint/trace';
import type { FormatReader, ReaderOutput } from '../format';
import { LINE_FEED } from './ascii';
import type { ByteCursor } from './byte-cursor';
import type { LineDecoder } from './read-lines';

/** With this many lines in a row that are not plain, the rest of the block is unlikely to be. */
const MISSES_TO_GIVE_UP = 8;

/** Reads the cursor's lines: plain ones through the reader's scanner, and the others as text. */
export function scanBlock(cursor: ByteCursor, reader: FormatReader, decoder: LineDecoder, output: ReaderOutput): void {
  const { bytes } = cursor;
  let scanner = reader.scanner?.();
  for (let misses = 0; cursor.position < bytes.length;) {
    const from = cursor.position;
    const event = scanner?.scan(cursor);
    if (event && cursor.position - from <= LIMITS.record) {
      output.event(event);
      decoder.linesRead++;
      misses = 0;
      continue;
    }
    cursor.position = (++misses < MISSES_TO_GIVE_UP && bytes.indexOf(LINE_FEED, from) + 1) || bytes.length;
    const firstLine = decoder.linesRead + 1;
    reader.read(decoder.split(bytes.subarray(from, cursor.position)), firstLine);
    scanner = reader.scanner?.();
  }
}
