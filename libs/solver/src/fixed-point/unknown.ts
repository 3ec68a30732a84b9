/** No value grows beyond this many times its scale. One that rests there has no finite answer. */
const CEILING = 1e11;
const HIGHEST = Math.log1p(CEILING);

/** In logarithms. Far from the answer, targets say which way to go but not how far. */
const LONGEST_STEP = 2;

/** A quantity from 0 up. Changes are measured against it, or against `scale` where it is smaller than that. */
export class Unknown {
  value = 0;
  target = 0;
  scale = 1;

  get isUnbounded(): boolean {
    return this.value > (CEILING / 10) * this.scale;
  }
}

/** Every value as the logarithm of one more than itself over its scale, and how far each is from its target. */
export interface Point {
  place: number[];
  residual: number[];
  /** The largest residual. */
  error: number;
}

export function placeOf(unknowns: readonly Unknown[]): number[] {
  const place: number[] = [];
  for (const { value, scale } of unknowns) place.push(Math.log1p(value / scale));
  return place;
}

export function pointAt(place: number[], unknowns: readonly Unknown[], setTargets: () => void): Point {
  for (let index = 0; index < place.length; index++)
    unknowns[index]!.value = unknowns[index]!.scale * Math.expm1(place[index]!);
  setTargets();
  const residual = place.slice();
  let error = 0;
  for (let index = 0; index < place.length; index++) {
    const { target, scale } = unknowns[index]!;
    const miss = Math.log1p(Math.min(CEILING, target > 0 ? target / scale : 0)) - place[index]!;
    residual[index] = miss;
    error = Math.max(error, Math.abs(miss));
  }
  return { place, residual, error };
}

export function moved(position: number, step: number): number {
  const limited = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step || 0));
  return Math.max(0, Math.min(HIGHEST, position + limited));
}
