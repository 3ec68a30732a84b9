/** Anderson's acceleration: each step goes to the mixture of the last few points whose residuals cancel best. */
import { dot } from '../numerics/basics';
import { solveLinear } from '../numerics/linear';
import { moved, type Point } from './unknown';

/** The difference between two successive points, with the inner products of its residual and the earlier ones'. */
interface Change {
  place: number[];
  residual: number[];
  products: number[];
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
    const place: number[] = [];
    for (let index = 0; index < point.place.length; index++) {
      let step = damping * point.residual[index]!;
      for (let each = 0; each < changes.length; each++)
        step -= weights[each]![0]! * (changes[each]!.place[index]! + damping * changes[each]!.residual[index]!);
      place.push(moved(point.place[index]!, step));
    }
    return place;
  }

  private remember(point: Point): void {
    const { last, changes } = this;
    this.last = point;
    if (!last) return;
    if (changes.length >= Math.min(this.memory, point.place.length)) {
      changes.shift();
      for (const { products } of changes) products.shift();
    }
    const residual = difference(point.residual, last.residual);
    const place = difference(point.place, last.place);
    const products: number[] = [];
    for (const each of changes) products.push(dot(each.residual, residual));
    products.push(dot(residual, residual));
    changes.push({ place, residual, products });
  }

  /** Least squares, with a ridge for changes that are nearly parallel. */
  private weightsToCancel(residual: number[]): number[][] {
    const { changes } = this;
    const matrix: number[][] = [];
    const sides: number[][] = [];
    for (let row = 0; row < changes.length; row++) {
      const change = changes[row]!;
      const entries = change.products.slice();
      entries[row] = entries[row]! * (1 + 1e-9) + 1e-40;
      for (let column = row + 1; column < changes.length; column++) entries.push(changes[column]!.products[row]!);
      matrix.push(entries);
      sides.push([dot(change.residual, residual)]);
    }
    return solveLinear(matrix, sides);
  }
}

/** These run at every step, where `map` would make an object of each number on its way. */
function difference(left: readonly number[], right: readonly number[]): number[] {
  const result = left.slice();
  for (let index = 0; index < result.length; index++) result[index]! -= right[index]!;
  return result;
}
