/** How swapping is told from paging. */

/** Derived: Chen's jobs are swapped in at most once, and at most once more on the way. */
export const MOST_SWAPS = 2;

/** Brandwajn's own exponent, held loosely until the trace shows several levels of multiprogramming. Judgement. */
export const LIFETIME_EXPONENT = { mean: 1.5, precision: 4 };

/**
 * Jobs that merely wait longer for the CPU make the faults of a CPU second seem to rise by less than this exponent.
 * Simulation: memory.test.ts.
 */
export const PLAIN_EXPONENT = 0.3;
