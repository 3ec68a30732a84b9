/**
 * A fixed set of stratified draws. A table has one value from each of `size` equally likely slices of a distribution,
 * in one shuffled order, and is laid out twice over. Any window on it is then a whole sample, and costs nothing to
 * take.
 */
import { gammaQuantile } from '../../percentiles/invert';

export class Draws {
  readonly uniform: Float64Array;
  readonly exponential: Float64Array;
  /** By place in a table, and the other way about. */
  private readonly ranks: Int32Array;
  private readonly places: Int32Array;
  private readonly normalScores: Float64Array;
  private readonly spares = new Spares();
  private readonly spareTables = new Spares();

  /** `size` is a power of two. */
  private constructor(readonly size: number) {
    this.ranks = Int32Array.from(shuffled(size));
    this.places = new Int32Array(size);
    for (let place = 0; place < size; place++) this.places[this.ranks[place]!] = place;
    this.uniform = this.table((share) => share);
    this.exponential = this.table((share) => -Math.log1p(-share));
    // Tukey's lambda distribution, which is within 0.03 of the normal out to one chance in a thousand.
    this.normalScores = Float64Array.from({ length: size }, (_, rank) => {
      const share = (rank + 0.5) / size;
      return 4.91 * (share ** 0.14 - (1 - share) ** 0.14);
    });
  }

  private static readonly made = new Map<number, Draws>();

  static ofSize(size: number): Draws {
    const draws = Draws.made.get(size) ?? new Draws(size);
    Draws.made.set(size, draws);
    return draws;
  }

  /** Room for a sample, all zero, until `takeBack`. */
  lend(): Float64Array {
    return this.spares.take(this.size).fill(0);
  }

  /** The same for a table, but with anything in it. */
  lendTable(): Float64Array {
    return this.spareTables.take(2 * this.size);
  }

  takeBack(): void {
    this.spares.taken = 0;
    this.spareTables.taken = 0;
  }

  /** Takes back the samples that are lent meanwhile, but not the tables. */
  briefly<Result>(action: () => Result): Result {
    const { taken } = this.spares;
    const result = action();
    this.spares.taken = taken;
    return result;
  }

  /** Of mean 1: nil, or with this chance a gamma distribution. It is lent. */
  gamma(chance: number, variability: number): Float64Array {
    const { size, places, normalScores } = this;
    const table = this.lendTable();
    // The second half holds the values in order, until they are shuffled into the first.
    let total = 0;
    let rank = size - 1;
    for (; rank >= 0; rank--) {
      const among = ((rank + 0.5) / size - 1 + chance) / chance;
      if (among < 0) break;
      const value = Math.max(0, gammaQuantile(variability, normalScores[(among * size) | 0]!));
      table[size + rank] = value;
      total += value;
    }
    table.fill(0, 0, size);
    const factor = total > 0 ? size / total : 1;
    for (rank++; rank < size; rank++) table[places[rank]!] = factor * table[size + rank]!;
    return table.copyWithin(size, 0, size);
  }

  private table(quantile: (share: number) => number): Float64Array {
    const { size, ranks } = this;
    const table = new Float64Array(2 * size);
    for (let index = 0; index < size; index++) table[index] = quantile((ranks[index]! + 0.5) / size);
    return table.copyWithin(size, 0, size);
  }
}

/** In numbers: four megabytes. */
const MOST_SPARE = 2 ** 19;

/** Arrays of one length, kept from one solution to the next. Fresh memory costs more than the sums that fill it. */
class Spares {
  private readonly kept: Float64Array[] = [];
  taken = 0;

  take(length: number): Float64Array {
    if (this.taken * length >= MOST_SPARE) return new Float64Array(length);
    if (this.taken === this.kept.length) this.kept.push(new Float64Array(length));
    return this.kept[this.taken++]!;
  }
}

export function meanOfSample(sample: Float64Array): number {
  let total = 0;
  for (let index = 0; index < sample.length; index++) total += sample[index]!;
  return total / sample.length;
}

/** Always the same order, so that percentiles move smoothly with the model. The generator is Park and Miller's. */
function shuffled(size: number): number[] {
  const ranks = Array.from({ length: size }, (_, rank) => rank);
  let state = 20_240_229;
  for (let last = size - 1; last > 0; last--) {
    state = (state * 48_271) % 2_147_483_647;
    const other = state % (last + 1);
    const moved = ranks[other]!;
    ranks[other] = ranks[last]!;
    ranks[last] = moved;
  }
  return ranks;
}
