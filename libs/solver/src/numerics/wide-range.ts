import { zeros } from './zeros';

/**
 * Numbers beyond the range of a double, kept as `mantissa * STEP ** exponent` with a whole exponent.
 * STEP is a power of two, so moving between the two parts is exact. Logarithms would do the same job, but lose
 * digits as they grow and cost a call each.
 */
export const STEP = 2 ** 256;
export const INVERSE_STEP = 2 ** -256;

const STEPS_DOWN = [1, INVERSE_STEP, INVERSE_STEP ** 2, INVERSE_STEP ** 3];

/** The plain value, for an exponent of at most 0; 0 where it is too small to matter. */
export function narrow(mantissa: number, exponent: number): number {
  // Negating would make -0, which the engine looks up as a name and not as an index.
  const steps = Math.abs(exponent);
  return steps < STEPS_DOWN.length ? mantissa * STEPS_DOWN[steps]! : 0;
}

/** Turns the ratios between neighbouring weights into probabilities 0..last that sum to 1. */
export function probabilitiesFromRatios(last: number, ratioToPrevious: (index: number) => number): Float64Array {
  const weights = zeros(last + 1);
  const exponents = zeros(last + 1);
  let mantissa = 1;
  let exponent = 0;
  let highest = 0;
  weights[0] = 1;
  for (let index = 1; index <= last; index++) {
    mantissa *= ratioToPrevious(index);
    for (; mantissa > 1 && mantissa < Infinity; exponent++) mantissa *= INVERSE_STEP;
    for (; mantissa <= INVERSE_STEP && mantissa > 0; exponent--) mantissa *= STEP;
    weights[index] = mantissa;
    exponents[index] = exponent;
    if (exponent > highest) highest = exponent;
  }

  let total = 0;
  for (let index = 0; index <= last; index++) {
    total += weights[index] = narrow(weights[index]!, exponents[index]! - highest);
  }
  for (let index = 0; index <= last; index++) weights[index]! /= total;
  return weights;
}
