import { RecentValues, WORD } from './recent-values';

/** A run of bytes that is compared a word at a time, and what it means. */
export class Phrase<Meaning = unknown> {
  /** Those that came after it lately, the latest first. */
  next: Phrase<Meaning> | undefined;
  otherNext: Phrase<Meaning> | undefined;
  readonly length: number;
  /** The last overlaps the one before, unless the length is a whole number of them. */
  private readonly words: Int32Array;

  constructor(
    bytes: Buffer,
    readonly meaning: Meaning,
  ) {
    this.length = bytes.length;
    this.words = new Int32Array(Math.ceil(bytes.length / WORD));
    for (const index of this.words.keys())
      this.words[index] = bytes.readInt32LE(Math.min(WORD * index, bytes.length - WORD));
  }

  isAt(bytes: DataView, position: number): boolean {
    const { words, length } = this;
    if (position + length > bytes.byteLength) return false;
    const last = words.length - 1;
    for (let index = 0; index < last; index++) {
      if (bytes.getInt32(position + WORD * index, true) !== words[index]) return false;
    }
    return bytes.getInt32(position + length - WORD, true) === words[last];
  }
}

/**
 * The phrases that open the members of one kind of object or list. An exporter writes them in the same order every time,
 * so each is guessed from the one before, and is read only if the guess was wrong.
 */
export class Phrases<Meaning> {
  readonly recent = new RecentValues<Phrase<Meaning>>();
  /** It stands before the first member. */
  readonly opening: Phrase<Meaning>;

  constructor(nothing: Meaning) {
    this.opening = new Phrase(Buffer.alloc(0), nothing);
  }
}
