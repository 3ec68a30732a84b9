/** Bytes to lines of text, whatever their encoding, byte-order mark and line ending. */
import { InputError } from '@kneepoint/trace';
import { isUtf8 } from 'node:buffer';
import { CARRIAGE_RETURN, LINE_FEED } from './ascii';
import { decodeText, withoutUtf16 } from './encodings';
import { displayName } from './file-errors';
import { readBytes } from './read-bytes';

const LONGEST_LINE_MEGABYTES = 16;
const LINE_ENDING = /\r\n|\n|\r/;

/** Whole lines with their endings; or, last of all, what follows the last ending. The next block overwrites it. */
export interface LineBlock {
  bytes: Buffer;
  isUnfinished: boolean;
}

/** A file's lines, in batches, without their endings. */
export async function* readLines(path: string): AsyncGenerator<string[]> {
  const decoder = new LineDecoder(displayName(path));
  for await (const chunk of withoutUtf16(readBytes(path))) {
    for (const { bytes } of decoder.write(chunk)) yield decoder.split(bytes);
  }
  for (const { bytes } of decoder.finish()) yield decoder.split(bytes);
}

export class LineDecoder {
  /** A caller that splits a block by itself adds its lines to this. */
  linesRead = 0;
  /** What has come since the last line ending. */
  private pieces: Buffer[] = [];
  private gathered = 0;
  private room = Buffer.alloc(0);

  constructor(
    private readonly file: string,
    private readonly onLegacyEncoding?: (line: number) => void,
  ) {}

  /** The lines that this chunk completes, if any. */
  *write(chunk: Buffer): Generator<LineBlock> {
    // A carriage return at the very end may be half of a pair.
    const cut = chunk.lastIndexOf(LINE_FEED) + 1 || chunk.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN) + 1;
    if (cut > 0) yield { bytes: this.joinWith(chunk.subarray(0, cut)), isUnfinished: false };
    this.pieces.push(chunk.subarray(cut));
    this.gathered += chunk.length - cut;
    if (this.gathered > LONGEST_LINE_MEGABYTES * 2 ** 20)
      throw new InputError(`${this.file}:${this.linesRead + 1}: the line is over ${LONGEST_LINE_MEGABYTES} MB long`);
  }

  *finish(): Generator<LineBlock> {
    const rest = Buffer.concat(this.pieces);
    const cut = rest.lastIndexOf(CARRIAGE_RETURN) + 1;
    if (cut > 0) yield { bytes: rest.subarray(0, cut), isUnfinished: false };
    if (cut < rest.length) yield { bytes: rest.subarray(cut), isUnfinished: true };
  }

  split(bytes: Buffer): string[] {
    const isClean = isUtf8(bytes);
    // Latin-1 maps bytes to characters one for one, so each line's bytes can be had back.
    const text = isClean ? bytes.toString().replaceAll('\uFEFF', '') : bytes.toString('latin1');
    const pieces = text.split(text.includes('\r') ? LINE_ENDING : '\n');
    if (pieces.at(-1) === '') pieces.pop();
    const decode = (piece: string, index: number): string =>
      decodeText(Buffer.from(piece, 'latin1'), () => this.onLegacyEncoding?.(this.linesRead + index + 1));
    const lines = isClean ? pieces : pieces.map((piece, index) => decode(piece, index).replaceAll('\uFEFF', ''));
    this.linesRead += lines.length;
    return lines;
  }

  private joinWith(last: Buffer): Buffer {
    const size = this.gathered + last.length;
    if (this.room.length < size) this.room = Buffer.allocUnsafe(2 * size);
    let length = 0;
    for (const piece of [...this.pieces, last]) length += piece.copy(this.room, length);
    this.pieces = [];
    this.gathered = 0;
    return this.room.subarray(0, length);
  }
}
