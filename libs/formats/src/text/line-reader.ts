/** Lets a format of text be written in terms of lines. */
import { LIMITS, type TraceEvent } from '@kneepoint/trace';
import type { Reader, ReaderOutput } from '../format';
import { ByteCursor } from '../scanning/byte-cursor';
import { LINE_FEED } from './ascii';
import { LineDecoder } from './read-lines';

/** With this many lines in a row that are not plain, the rest of the block is unlikely to be. */
const MISSES_TO_GIVE_UP = 8;

/** A short cut for plain lines, which are nearly all of a large file. */
export interface LineScanner<Item = TraceEvent> {
  /** The record on the line at the cursor, which it passes; or nothing, and the line is read in the usual way. */
  scan(cursor: ByteCursor): Item | undefined;
}

/** Is handed a file's lines, from the first, a few at a time. */
export interface LineHandler<Item = TraceEvent> extends Pick<Reader<Item>, 'rest' | 'close'> {
  read(lines: string[], firstLine: number): void;
  /** Nothing while the next line must go to `read`. */
  scanner?(): LineScanner<Item> | undefined;
  /**
   * Is handed a last line that has no ending, in place of `read`. Returns why it is taken to be cut short, if it is.
   * `scanned` are the latest lines, which `read` may not have seen.
   */
  readUnfinished?(text: string, line: number, scanned: string[]): string | undefined;
  finish?(): void;
}

export class LineReader<Item> implements Reader<Item> {
  private readonly decoder: LineDecoder;
  private readonly cursor = new ByteCursor();

  constructor(
    private readonly handler: LineHandler<Item>,
    private readonly output: ReaderOutput<Item>,
  ) {
    this.decoder = new LineDecoder(output.file, (line) => output.legacyEncoding(line));
  }

  write(chunk: Buffer): void {
    for (const { bytes } of this.decoder.write(chunk)) this.readBlock(bytes);
  }

  finish(): void {
    for (const { bytes, isUnfinished } of this.decoder.finish()) {
      if (isUnfinished) this.readUnfinished(bytes);
      else this.readBlock(bytes);
    }
    this.handler.finish?.();
  }

  rest(): Iterable<Item[]> {
    return this.handler.rest?.() ?? [];
  }

  close(): void {
    this.handler.close?.();
  }

  /** The first block settles what a scanner needs: the header, the decimal mark and the origin of time. */
  private readBlock(bytes: Buffer): void {
    if (this.handler.scanner && this.decoder.linesRead > 0) this.scan(bytes);
    else this.readAsText(bytes);
  }

  private readAsText(bytes: Buffer): void {
    const firstLine = this.decoder.linesRead + 1;
    this.handler.read(this.decoder.split(bytes), firstLine);
  }

  /** Plain lines go through the scanner, and the others are read as text. */
  private scan(bytes: Buffer): void {
    const { cursor, decoder, handler, output } = this;
    cursor.load(bytes);
    let scanner = handler.scanner?.();
    let misses = 0;
    while (cursor.position < bytes.length) {
      const from = cursor.position;
      const record = scanner?.scan(cursor);
      if (record !== undefined && cursor.position - from <= LIMITS.record) {
        output.add(record);
        decoder.linesRead++;
        misses = 0;
        continue;
      }
      misses++;
      const lineFeed = misses < MISSES_TO_GIVE_UP ? bytes.indexOf(LINE_FEED, from) : -1;
      cursor.position = lineFeed < 0 ? bytes.length : lineFeed + 1;
      this.readAsText(bytes.subarray(from, cursor.position));
      scanner = handler.scanner?.();
    }
  }

  private readUnfinished(bytes: Buffer): void {
    const { decoder, handler, output } = this;
    const [text] = decoder.split(bytes);
    if (!text?.trim() || output.isCutShort) return;
    const line = decoder.linesRead;
    if (!handler.readUnfinished) {
      handler.read([text], line);
      return;
    }
    const scanned = this.cursor.bytes.toString().split(/[\r\n]+/);
    const problem = handler.readUnfinished(text, line, scanned);
    if (problem !== undefined) output.cut(problem, line);
  }
}
