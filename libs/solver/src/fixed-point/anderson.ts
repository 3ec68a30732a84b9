/** Anderson's acceleration: each step goes to the mixture of the last few points whose residuals cancel best. */
import { dot } from '../numerics/basics';
import { moved, type Point } from './unknown';

/** The difference between two successive points. */
interface Change {
  /** Between the places that their plain steps lead to. */
  onward: number[];
  residual: number[];
  /** Of its residual with each earlier one's, and then with itself. */
  products: number[];
  /** Its row in the Cholesky factor of those products. */
  factors: number[];
}

export class Anderson {
  private last: Point | undefined;
  private changes: Change[] = [];

  constructor(
    private readonly memory: number,
    private readonly damping: number,
  ) {}

  forget(): void {
    this.last = undefined;
    this.changes = [];
  }

  next(point: Point): number[] {
    this.remember(point);
    const { changes, damping } = this;
    const weights = this.weightsToCancel(point.residual);
    const place = point.residual.slice();
    for (let index = 0; index < place.length; index++) {
      let step = damping * point.residual[index]!;
      for (let each = 0; each < changes.length; each++) step -= weights[each]! * changes[each]!.onward[index]!;
      place[index] = moved(point.place[index]!, step);
    }
    return place;
  }

  private remember(point: Point): void {
    const { last, changes, damping } = this;
    this.last = point;
    if (!last) return;
    if (changes.length >= Math.min(this.memory, point.place.length)) {
      changes.shift();
      for (const { products } of changes) products.shift();
      for (let row = 0; row < changes.length; row++) this.factorize(row);
    }
    const residual = difference(point.residual, last.residual);
    const onward = difference(point.place, last.place);
    for (let index = 0; index < onward.length; index++) onward[index]! += damping * residual[index]!;
    const products: number[] = [];
    for (const each of changes) products.push(dot(each.residual, residual));
    // The ridge is for changes that are nearly parallel.
    products.push(dot(residual, residual) * (1 + 1e-9) + 1e-40);
    changes.push({ onward, residual, products, factors: products.slice() });
    this.factorize(changes.length - 1);
  }

  /** A row depends only on those above it, so a new change costs one. */
  private factorize(row: number): void {
    const { products, factors } = this.changes[row]!;
    for (let column = 0; column <= row; column++) {
      const above = this.changes[column]!.factors;
      let rest = products[column]!;
      for (let index = 0; index < column; index++) rest -= factors[index]! * above[index]!;
      factors[column] = column < row ? rest / above[column]! : Math.sqrt(rest);
    }
  }

  /** Least squares, by substitution forward and then back. */
  private weightsToCancel(residual: number[]): number[] {
    const { changes } = this;
    const weights: number[] = [];
    for (const { residual: change, factors } of changes)
      weights.push((dot(change, residual) - dot(weights, factors)) / factors[weights.length]!);
    for (let row = changes.length - 1; row >= 0; row--) {
      const { factors } = changes[row]!;
      weights[row]! /= factors[row]!;
      for (let column = 0; column < row; column++) weights[column]! -= factors[column]! * weights[row]!;
    }
    return weights;
  }
}

/** These run at every step, where `map` would make an object of each number on its way. */
function difference(left: readonly number[], right: readonly number[]): number[] {
  const result = left.slice();
  for (let index = 0; index < result.length; index++) result[index]! -= right[index]!;
  return result;
}
