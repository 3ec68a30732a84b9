/** Enough to narrow any bracket of ours to the last digit. */
const MOST_STEPS = 400;

/** When to stop: after a number of halvings, or once the bracket is this share of its high end. */
export type Precision = { steps: number } | { width: number };

/**
 * Brackets the point where a condition that holds at `low` stops holding. Neither end is tested, so `high` stays where
 * it is if the condition always holds, and `low` if it never does.
 *
 * @example bisect(0, 2, (value) => value ** 2 < 2, { steps: 3 }) // { low: 1.25, high: 1.5 }
 */
export function bisect(
  low: number,
  high: number,
  holds: (value: number) => boolean,
  precision: Precision = { width: 1e-15 },
): { low: number; high: number } {
  const steps = 'steps' in precision ? precision.steps : MOST_STEPS;
  for (let step = 0; step < steps; step++) {
    if ('width' in precision && !(high - low > precision.width * high)) break;
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return { low, high };
}
