/**
 * How open classes slow a station for the closed ones (Bruell, Balbo and Afshari's effective capacity).
 *
 * With H(x) the sum over n of x^n times the first n stretches, summing out the open jobs gives j closed jobs the
 * weight of H's j-th Taylor coefficient at the open load. Horner's rule finds the coefficients with positive terms
 * only; logarithms keep them in range. Cost: servers * levels.
 */

/** `levels` is how many entries of the new stretch are needed. The open load must be under capacity. */
export function stretchUnderOpenLoad(stretch: readonly number[], load: number, levels: number): number[] {
  const length = Math.min(levels, stretch.length);
  if (load === 0) return stretch.slice(0, length);
  const last = stretch.at(-1)!;
  const logSlack = Math.log1p(-load * last);
  const coefficients = Float64Array.from(
    { length: length + 1 },
    (_, order) => order * Math.log(last) - (order + 1) * logSlack,
  );

  const logLoad = Math.log(load);
  for (let jobs = stretch.length - 1; jobs >= 1; jobs--) {
    const logStretch = Math.log(stretch[jobs - 1]!);
    for (let order = length; order >= 1; order--) {
      coefficients[order] = logStretch + logSum(logLoad + coefficients[order]!, coefficients[order - 1]!);
    }
    coefficients[0] = logSum(0, logStretch + logLoad + coefficients[0]!);
  }
  return Array.from({ length }, (_, order) => Math.exp(coefficients[order + 1]! - coefficients[order]!));
}

function logSum(left: number, right: number): number {
  return Math.max(left, right) + Math.log1p(Math.exp(-Math.abs(left - right)));
}
