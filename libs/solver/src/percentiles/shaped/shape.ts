import { fitStages } from '@kneepoint/model';
import { dot, sum } from '../../numerics/basics';
import { bisect } from '../../numerics/bisect';
import { gammaQuantile } from '../invert';

/** A distribution of mean 1, as values with their chances. */
export interface Shape {
  values: number[];
  chances: number[];
}

export interface MeasuredShape extends Shape {
  /** The squared coefficient of variation. */
  variability: number;
}

/** What remains of a time is tabulated from this share of the mean, in steps of this ratio. */
const FIRST_REMAINDER = 0.05;
const REMAINDER_STEP = 1.05;

/** Of values in any unit, with weights in any proportion. Some value with a weight must be above 0. */
export function shapeOf(values: readonly number[], weights: readonly number[]): MeasuredShape {
  const total = sum(weights, (weight) => weight);
  const mean = dot(values, weights) / total;
  const scaled = values.map((value) => value / mean);
  const chances = weights.map((weight) => weight / total);
  const variability = Math.max(0, sum(scaled, (value, index) => value * value * chances[index]!) - 1);
  return { values: scaled, chances, variability };
}

/** The same peaks, drawn together by a power until they have no more than this variability. */
export function narrowed({ values, chances }: Shape, variability: number): MeasuredShape {
  const raised = (power: number): MeasuredShape =>
    shapeOf(
      values.map((value) => value ** power),
      chances,
    );
  return raised(bisect(0, 1, (power) => raised(power).variability < variability, { steps: 7 }).low);
}

/** A gamma distribution, at normal scores `step` apart. */
export function gammaShape(variability: number, step = 1 / 16): MeasuredShape {
  const values: number[] = [];
  const weights: number[] = [];
  for (let score = -3; score <= 4; score += step) {
    values.push(Math.max(0, gammaQuantile(variability, score)));
    weights.push(Math.exp(-(score * score) / 2));
  }
  return shapeOf(values, weights);
}

/** The distribution that a model's `variability` stands for, with its values in order. */
export function stagedShape(variability: number): MeasuredShape {
  if (variability <= 1) return gammaShape(variability);
  const exponential = gammaShape(1);
  const points = fitStages(1, variability).flatMap(({ probability, stageTime }) =>
    exponential.values.map((value, index) => ({
      value: value * stageTime,
      chance: probability * exponential.chances[index]!,
    })),
  );
  points.sort((left, right) => left.value - right.value);
  return shapeOf(
    points.map(({ value }) => value),
    points.map(({ chance }) => chance),
  );
}

/** Each class that visits a station waits behind the same services. */
const remaindersOf = new WeakMap<Shape, MeasuredShape>();

/**
 * Of what remains of a time under way at a random instant, whose density is the chance that the time is longer.
 * The values must be in order.
 */
export function remainderShape(shape: Shape): MeasuredShape {
  const known = remaindersOf.get(shape) ?? tabulateRemainder(shape);
  remaindersOf.set(shape, known);
  return known;
}

function tabulateRemainder({ values, chances }: Shape): MeasuredShape {
  const remainders: number[] = [];
  const weights: number[] = [];
  let longer = 1;
  let next = 0;
  let from = 0;
  for (let to = FIRST_REMAINDER; next < values.length; to *= REMAINDER_STEP) {
    let weight = 0;
    for (; next < values.length && values[next]! <= to; next++) {
      weight += chances[next]! * (values[next]! - from);
      longer -= chances[next]!;
    }
    remainders.push((from + to) / 2);
    weights.push(weight + Math.max(0, longer) * (to - from));
    from = to;
  }
  return shapeOf(remainders, weights);
}
