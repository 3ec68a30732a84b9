const SLOT_BITS = 12;
const WORD = 4;
const LONGEST_KEPT = 256;

/**
 * What some runs of bytes were decoded to. Spans repeat their names and attributes without end, and comparing bytes four
 * at a time costs far less than decoding them again. A new run displaces an old.
 */
export class RecentValues<Value> {
  private readonly runs = new DataView(new ArrayBuffer(LONGEST_KEPT << SLOT_BITS));
  private readonly lengths = new Int32Array(1 << SLOT_BITS);
  private readonly values = new Array<Value | undefined>(1 << SLOT_BITS).fill(undefined);

  find(bytes: DataView, from: number, to: number): Value | undefined {
    if (!isWorthKeeping(to - from)) return undefined;
    const slot = slotOf(bytes, from, to);
    if (this.lengths[slot] !== to - from) return undefined;
    const { runs } = this;
    const shift = slot * LONGEST_KEPT - from;
    const last = to - WORD;
    for (let at = from; at < last; at += WORD) {
      if (bytes.getInt32(at, true) !== runs.getInt32(at + shift, true)) return undefined;
    }
    return bytes.getInt32(last, true) === runs.getInt32(last + shift, true) ? this.values[slot] : undefined;
  }

  keep(bytes: DataView, from: number, to: number, value: Value): Value {
    if (!isWorthKeeping(to - from)) return value;
    const slot = slotOf(bytes, from, to);
    const shift = slot * LONGEST_KEPT - from;
    const last = to - WORD;
    for (let at = from; at < last; at += WORD) this.runs.setInt32(at + shift, bytes.getInt32(at, true), true);
    this.runs.setInt32(last + shift, bytes.getInt32(last, true), true);
    this.lengths[slot] = to - from;
    this.values[slot] = value;
    return value;
  }
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function isWorthKeeping(length: number): boolean {
  return length >= WORD && length <= LONGEST_KEPT;
}

function slotOf(bytes: DataView, from: number, to: number): number {
  const last = to - WORD;
  let hash = bytes.getInt32(last, true);
  for (let at = from; at < last; at += WORD) hash = (Math.imul(hash, 33) + bytes.getInt32(at, true)) | 0;
  return Math.imul(hash ^ (hash >>> 16), 0x9e3779b1) >>> (32 - SLOT_BITS);
}
