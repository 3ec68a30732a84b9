const FIRST_ROOM = 16;
const GROWTH = 1.5;

/** One series' samples as they came: in any order, and perhaps more than once. */
export class Points {
  times = new Float64Array(FIRST_ROOM);
  values = new Float64Array(FIRST_ROOM);
  length = 0;
  /** Samples dropped because another had the same time. */
  repeats = 0;
  private isInOrder = true;

  add(time: number, value: number): void {
    if (this.length === this.times.length) this.resize(Math.ceil(GROWTH * this.length));
    if (this.length > 0 && time <= (this.times[this.length - 1] ?? 0)) this.isInOrder = false;
    this.times[this.length] = time;
    this.values[this.length] = value;
    this.length++;
  }

  /** Of samples with one time, the first is kept. */
  sort(): void {
    if (this.isInOrder) return;
    const times = this.times.slice(0, this.length);
    const values = this.values.slice(0, this.length);
    const order = Uint32Array.from(times.keys()).sort((left, right) => (times[left] ?? 0) - (times[right] ?? 0));
    this.length = 0;
    for (const index of order) {
      const time = times[index] ?? 0;
      if (time === this.times[this.length - 1]) this.repeats++;
      else this.add(time, values[index] ?? 0);
    }
    this.isInOrder = true;
  }

  /**
   * Keeps the first sample of each cell of `width` seconds. A counter loses nothing but detail by that, so long as the
   * samples on both sides of each fall are kept too.
   */
  thin(width: number, isCounter: boolean): void {
    this.sort();
    const { times, values, length } = this;
    let kept = 0;
    let lastCell = NaN;
    let before = NaN;
    for (let index = 0; index < length; index++) {
      const time = times[index] ?? 0;
      const value = values[index] ?? 0;
      const after = index + 1 < length ? (values[index + 1] ?? 0) : NaN;
      const cell = Math.floor(time / width);
      const isSmooth = isCounter ? before <= value && value <= after : !Number.isNaN(before + value + after);
      before = value;
      if (cell === lastCell && isSmooth) continue;
      lastCell = cell;
      times[kept] = time;
      values[kept] = value;
      kept++;
    }
    this.length = kept;
    if (kept < times.length / 2) this.resize(Math.max(FIRST_ROOM, kept));
  }

  private resize(room: number): void {
    const { times, values, length } = this;
    this.times = new Float64Array(room);
    this.values = new Float64Array(room);
    this.times.set(times.subarray(0, length));
    this.values.set(values.subarray(0, length));
  }
}
