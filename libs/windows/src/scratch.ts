/** Room for the work of one summary. Fresh arrays would cost more than summing a small window does. */
const MOST_KEPT = 1 << 21;

class Scratch<Values extends Float64Array | Int32Array> {
  private room: Values;
  private used = 0;

  constructor(private readonly create: (length: number) => Values) {
    this.room = create(1 << 12);
  }

  /** Not zeroed, and good only until `releaseScratch`. */
  take(length: number): Values {
    if (length > MOST_KEPT) return this.create(length);
    if (this.used + length > this.room.length) {
      this.room = this.create(Math.min(MOST_KEPT, 4 * (this.room.length + length)));
      this.used = 0;
    }
    const first = this.used;
    this.used += length;
    return this.room.subarray(first, this.used) as Values;
  }

  release(): void {
    this.used = 0;
  }
}

export const scratchTimes = new Scratch<Float64Array>((length) => new Float64Array(length));
export const scratchIds = new Scratch<Int32Array>((length) => new Int32Array(length));

/** As `filter`, into scratch memory. */
export function selectIds(ids: Int32Array, isWanted: (id: number) => boolean): Int32Array {
  const wanted = scratchIds.take(ids.length);
  let count = 0;
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index] ?? 0;
    if (isWanted(id)) wanted[count++] = id;
  }
  return wanted.subarray(0, count);
}

export function releaseScratch(): void {
  scratchTimes.release();
  scratchIds.release();
}
