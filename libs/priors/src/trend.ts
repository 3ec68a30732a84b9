/** When a rise in load is believed. Simulation: the ramps and steady loads of docs/accuracy.md check these together. */

/** The numbers of windows through which a line is tried, each about half as many again as the last. */
export const TREND_LOOKBACKS = [5, 8, 12, 18, 27, 40, 60, 90, 120] as const;

/** In standard errors: how far a longer line's slope may lie from a shorter one's, before the load is taken to bend. */
export const CONSISTENT_SLOPE = 4;

/** In standard errors: how far a slope must lie from 0, with nine lines tried in every window. */
export const SIGNIFICANT_SLOPE = 3.5;

/** A line that moves the load by less than this share is level, however exact its points. */
export const NEGLIGIBLE_RISE = 1e-3;

/** Neighbouring errors are never taken to agree more than this, which would leave no independent points. */
export const MOST_AGREEMENT = 0.95;

/** In standard deviations: a latest load this near a level line is the same load. */
export const SAME_LEVEL = 2;

/** A line is carried forward at most this many times as far as it reaches back. */
export const MOST_REACH = 10;
