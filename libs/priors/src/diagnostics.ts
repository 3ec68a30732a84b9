/** How large a difference must be to be worth a finding. Each must also be beyond chance. */

/** A change of load within a window, over its mean. Judgement: less changes the mean wait little. */
export const NOTABLE_LOAD_SHIFT = 0.25;

/** Between the jobs present and those that Little's law implies. Judgement: the target for error at the load seen. */
export const NOTABLE_BACKLOG = 0.1;

/** Between the chance of a move after some other, and its chance overall. Judgement. */
export const NOTABLE_CORRELATION = 0.1;

/** Between time at the stations and the response time. Judgement. */
export const UNEXPLAINED_SHARE = 0.15;

/** Between predicted and observed. Recordings: seven of eight systems are within 5% at every load. */
export const POOR_FIT = 0.25;

/** As a logarithm: a model this far from its own load's response has missed something. Recordings, as above. */
export const NOTABLE_MISFIT = 0.1;

/** Busy time a little over capacity comes from rounded timestamps. Judgement. */
export const OVER_CAPACITY = 1.02;

/** A share of the response time, or of capacity, too small to speak of. Judgement: below any figure's error. */
export const NEGLIGIBLE_SHARE = 0.01;

/** Past this share of skipped records, what is left no longer describes the system. Judgement. */
export const TOLERABLE_LOSS = 0.1;
