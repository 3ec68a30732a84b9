/** Percentiles of a time of mean 1, known by its Laplace transform, multiplied by an independent factor of mean 1. */
import { bisect } from '../numerics/bisect';
import { divide } from '../numerics/complex';
import type { Transform } from './transforms';

/** A time this steady is nearly a gamma distribution, and too sharp for the inversion. */
const NARROW = 0.02;

/** The distribution is tabulated at times from SHORTEST, each GROWTH times the last, until this little is left. */
const [SHORTEST, GROWTH, LEFT_OVER] = [1e-4, 1.06, 1e-4];

/** Of Abate and Whitt's Euler algorithm: the contour, the terms summed outright, and the weights of the averaged ones. */
const CONTOUR = 14;
const TERMS = 18;
const BINOMIAL = [1, 8, 28, 56, 70, 56, 28, 8, 1].map((count) => count / 256);

const NORMAL_QUANTILES = new Map([
  [0.5, 0],
  [0.9, 1.2815515655446004],
  [0.95, 1.6448536269514722],
  [0.99, 2.3263478740408408],
]);

/** The factor is averaged over at these standard normal scores. */
const SCORES = Array.from({ length: 33 }, (_, index) => (index - 16) / 4);

/** `factorVariance` is told the time's own second moment, and gives the variance of the factor. */
export function quantilesOf(
  transform: Transform,
  factorVariance: (secondMoment: number) => number,
): (share: number) => number {
  const variability = variabilityOf(transform);
  const variance = factorVariance(1 + variability);
  if (variability < NARROW)
    return (share) => gammaQuantile((1 + variability) * (1 + variance) - 1, NORMAL_QUANTILES.get(share)!);

  const table: number[] = [];
  while (table.length < 600 && (table.at(-1) ?? 0) < 1 - LEFT_OVER) {
    // The inversion ripples beside a jump, and a distribution never falls.
    table.push(Math.max(table.at(-1) ?? 0, chanceWithin(transform, SHORTEST * GROWTH ** table.length)));
  }
  const lookUp = (time: number): number => {
    const position = Math.max(0, Math.log(time / SHORTEST) / Math.log(GROWTH));
    const [below = 1, above = 1] = [table[Math.floor(position)], table[Math.floor(position) + 1]];
    return below + (above - below) * (position % 1);
  };

  const weights = SCORES.map((score) => Math.exp(-(score ** 2) / 2));
  const total = weights.reduce((left, right) => left + right);
  const factors = SCORES.map((score) => Math.max(1e-3, gammaQuantile(variance, score)));
  const mixed = (time: number): number =>
    factors.reduce((chance, factor, index) => chance + (weights[index]! / total) * lookUp(time / factor), 0);
  const longest = SHORTEST * GROWTH ** (table.length + 1) * factors.at(-1)!;
  return (share) => (table[0]! >= share ? 0 : bisect(0, longest, (time) => mixed(time) < share, { width: 1e-10 }).high);
}

/** From the curvature of the transform's logarithm near 0. */
function variabilityOf(transform: Transform): number {
  const step = 1e-3;
  const [once, twice] = [step, 2 * step].map((at) => Math.log(transform([at, 0])[0])) as [number, number];
  return Math.max(0, (twice - 2 * once) / step ** 2);
}

/** Wilson and Hilferty's cube, for a gamma distribution of mean 1. */
export function gammaQuantile(variability: number, score: number): number {
  const root = 1 - variability / 9 + (score * Math.sqrt(variability)) / 3;
  // A power costs many times as much.
  return root * root * root;
}

function chanceWithin(transform: Transform, time: number): number {
  let [partial, average] = [0, 0];
  for (let term = 0; term < TERMS + BINOMIAL.length; term++) {
    const at = [CONTOUR / (2 * time), (term * Math.PI) / time] as const;
    partial += (term === 0 ? 0.5 : term % 2 ? -1 : 1) * divide(transform(at), at)[0];
    average += (BINOMIAL[term - TERMS] ?? 0) * partial;
  }
  return (Math.exp(CONTOUR / 2) / time) * average;
}
