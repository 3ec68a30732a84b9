/**
 * The stationary distribution of a Markov chain whose states lead only to others within `band` of them, by the
 * subtraction-free elimination of Grassmann, Taksar and Heyman. Time: states * band^2. Memory: states * band.
 */
const RESCALE_ABOVE = 1e100;

/** `describe` gives every rate by calling `addRate`. Every state must lead, in time, to state 0. */
export function stationaryDistribution(
  states: number,
  band: number,
  describe: (addRate: (from: number, to: number, rate: number) => void) => void,
): Float64Array {
  const rates = new Float64Array(states * (2 * band + 1));
  const rowOf = (from: number): number => from * 2 * band + band;
  describe((from, to, rate) => (rates[rowOf(from) + to]! += rate));

  for (let last = states - 1; last > 0; last--) {
    const [first, lastRow] = [Math.max(0, last - band), rowOf(last)];
    let leaving = 0;
    for (let to = first; to < last; to++) leaving += rates[lastRow + to]!;
    for (let from = first; from < last; from++) {
      const row = rowOf(from);
      if (rates[row + last] === 0) continue;
      const timeAtLast = (rates[row + last]! /= leaving);
      for (let to = first; to < last; to++) rates[row + to]! += timeAtLast * rates[lastRow + to]!;
    }
  }

  let weights = new Float64Array(states).fill(1, 0, 1);
  for (let to = 1; to < states; to++) {
    for (let from = Math.max(0, to - band); from < to; from++)
      weights[to]! += weights[from]! * rates[rowOf(from) + to]!;
    const weight = weights[to]!;
    if (weight > RESCALE_ABOVE) weights = weights.map((each) => each / weight);
  }
  const total = weights.reduce((left, right) => left + right);
  return weights.map((weight) => weight / total);
}
