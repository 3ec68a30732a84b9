/**
 * Fits that bound a prediction at every load.
 *
 * Adding the effects of doubts in quadrature, load by load, gives a low end that can fall as load rises: near
 * saturation each doubt alone removes most of the wait, and together they seem to remove more than there is. So the
 * doubts are combined in the fit instead. A corner pushes each doubt part of its way, with the squares of the parts
 * summing to 1. For a log-linear figure, parts in proportion to the effects give the quadrature exactly.
 *
 * The corners do not depend on the load asked about, and each one's response rises with load. So do the least and the
 * greatest of them.
 */
import type { Fit } from '@kneepoint/estimation';
import type { Doubt } from './doubts';
import type { OutcomeTotals } from './outcome';

/** A doubt, with what each of its pushes gave at the fit's own load. */
export interface TriedDoubt extends Doubt {
  totals: (OutcomeTotals | undefined)[];
}

/** Between the effects at the load seen and those at saturation. */
const SHARES_OF_SATURATION = [0, 0.5, 1];

export function cornersOf(fit: Fit, own: OutcomeTotals, doubts: readonly TriedDoubt[]): Fit[] {
  const gradual = doubts.filter(({ isWhole }) => !isWhole);
  const singles = doubts.flatMap(({ pushes }) => pushes.map((push) => push(fit, 1)));
  const combined = [1, -1].flatMap((sign) => {
    const sides = gradual.map((doubt) => sideOf(doubt, own, sign));
    const onResponse = unitLength(sides.map((side) => side.onResponse));
    const onLimit = unitLength(sides.map((side) => side.onLimit));
    return SHARES_OF_SATURATION.map((share) => {
      const extents = unitLength(onResponse.map((each, index) => (1 - share) * each + share * (onLimit[index] ?? 0)));
      return sides.reduce((pushed, { push }, index) => push?.(pushed, extents[index] ?? 0) ?? pushed, fit);
    });
  });
  return [...singles, ...combined];
}

interface Side {
  push?: Doubt['pushes'][number] | undefined;
  /** As logarithms, and never below 0. */
  onResponse: number;
  onLimit: number;
}

/** The push that makes the system slower, or with a `sign` of -1 quicker. */
function sideOf({ pushes, totals }: TriedDoubt, own: OutcomeTotals, sign: number): Side {
  const limitOf = ({ saturation }: OutcomeTotals): number | null => saturation.users ?? saturation.throughput;
  const effect = (after: number | null, before: number | null): number =>
    after && before ? Math.max(0, sign * Math.log(after / before)) : 0;
  let side: Side = { onResponse: 0, onLimit: 0 };
  for (const [index, each] of totals.entries()) {
    if (!each) continue;
    const onResponse = effect(each.responseTime, own.responseTime);
    const onLimit = effect(limitOf(own), limitOf(each));
    if (onResponse + onLimit > side.onResponse + side.onLimit) side = { push: pushes[index], onResponse, onLimit };
  }
  return side;
}

function unitLength(parts: readonly number[]): number[] {
  const length = Math.hypot(...parts);
  return parts.map((part) => (length > 0 ? part / length : 0));
}
