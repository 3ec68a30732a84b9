/** How many bytes are compared at once. */
export const WORD = 4;

const SLOT_BITS = 11;
const LONGEST_KEPT = 252;

/**
 * What some runs of bytes were decoded to. Spans repeat their names and attributes without end, and comparing bytes four
 * at a time costs far less than decoding them again. A new run displaces an old.
 */
export class RecentValues<Value> {
  /** By slot: a run's length, and then its words. The last overlaps the one before, unless the length is a whole number of them. */
  private readonly runs: Int32Array;
  private readonly wordsASlot: number;
  private readonly values = new Array<Value | undefined>(1 << SLOT_BITS).fill(undefined);

  /** In bytes. The shorter that is, the more slots stay in the processor's cache. */
  constructor(private readonly longest = LONGEST_KEPT) {
    this.wordsASlot = 1 + Math.ceil(longest / WORD);
    this.runs = new Int32Array(this.wordsASlot << SLOT_BITS);
  }

  find(bytes: DataView, from: number, to: number): Value | undefined {
    if (!this.isWorthKeeping(to - from)) return undefined;
    const { runs } = this;
    const slot = slotOf(bytes, from, to);
    let place = slot * this.wordsASlot;
    if (runs[place++] !== to - from) return undefined;
    const last = to - WORD;
    for (let at = from; at < last; at += WORD) if (bytes.getInt32(at, true) !== runs[place++]) return undefined;
    return bytes.getInt32(last, true) === runs[place] ? this.values[slot] : undefined;
  }

  keep(bytes: DataView, from: number, to: number, value: Value): Value {
    if (!this.isWorthKeeping(to - from)) return value;
    const { runs } = this;
    const slot = slotOf(bytes, from, to);
    let place = slot * this.wordsASlot;
    runs[place++] = to - from;
    const last = to - WORD;
    for (let at = from; at < last; at += WORD) runs[place++] = bytes.getInt32(at, true);
    runs[place] = bytes.getInt32(last, true);
    this.values[slot] = value;
    return value;
  }

  private isWorthKeeping(length: number): boolean {
    return length >= WORD && length <= this.longest;
  }
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function slotOf(bytes: DataView, from: number, to: number): number {
  const last = to - WORD;
  let hash = bytes.getInt32(last, true);
  for (let at = from; at < last; at += WORD) hash = (Math.imul(hash, 33) + bytes.getInt32(at, true)) | 0;
  return Math.imul(hash ^ (hash >>> 16), 0x9e3779b1) >>> (32 - SLOT_BITS);
}
