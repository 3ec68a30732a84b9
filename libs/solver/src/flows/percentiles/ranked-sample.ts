import { clamp } from '../../numerics/basics';

/** Each holds a handful of times, where they are spread evenly. */
const TIMES_A_BIN = 8;

/** A sample's times in order. Percentiles read only a few places, so times are binned, and a bin is sorted when read. */
export class RankedSample {
  private readonly least: number;
  private readonly binsASecond: number;
  /** By bin: the rank at which it begins. The last entry is the size. */
  private readonly starts: Int32Array;
  private readonly sortedBins = new Set<number>();

  /** `binned` is room for as many times. */
  constructor(
    times: Float64Array,
    private readonly binned: Float64Array,
  ) {
    let least = Infinity;
    let most = -Infinity;
    for (let index = 0; index < times.length; index++) {
      const time = times[index]!;
      if (time < least) least = time;
      if (time > most) most = time;
    }
    const bins = Math.ceil(times.length / TIMES_A_BIN);
    const binsASecond = (bins - 1) / (most - least);
    this.least = least;
    this.binsASecond = Number.isFinite(binsASecond) ? binsASecond : 0;

    // Each entry is first a bin's count, then its end, and comes down to its start as the bin is filled.
    const starts = new Int32Array(bins + 1);
    for (let index = 0; index < times.length; index++) starts[this.binOf(times[index]!)]!++;
    for (let bin = 1; bin <= bins; bin++) starts[bin]! += starts[bin - 1]!;
    for (let index = 0; index < times.length; index++) binned[--starts[this.binOf(times[index]!)]!] = times[index]!;
    this.starts = starts;
  }

  /** The time that this share of them come before. */
  timeAt(share: number): number {
    const rank = Math.floor(share * this.binned.length);
    this.sort(countWithin(this.starts, 0, this.starts.length, rank) - 1);
    return this.binned[rank]!;
  }

  shareWithin(time: number): number {
    const { starts, binned } = this;
    const bin = clamp(Math.floor((time - this.least) * this.binsASecond), 0, starts.length - 2);
    this.sort(bin);
    return countWithin(binned, starts[bin]!, starts[bin + 1]!, time) / binned.length;
  }

  private binOf(time: number): number {
    return ((time - this.least) * this.binsASecond) | 0;
  }

  private sort(bin: number): void {
    if (this.sortedBins.has(bin)) return;
    this.sortedBins.add(bin);
    this.binned.subarray(this.starts[bin], this.starts[bin + 1]).sort();
  }
}

/** The first place from `from` up to `to` that holds more than the value. Those places must be in order. */
function countWithin(values: ArrayLike<number>, from: number, to: number, value: number): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
