/** How a station's demand moves with its queue, and how it is shared among classes. */

/** The higher, the sooner demand has finished changing. Recordings: the best of three under "Methods". */
export const CURVE_POWER = 0.5;

/** Nothing is assumed to change beyond this many jobs a server, unless it was seen to. Judgement. */
export const LEVEL_FROM_CROWDING = 16;

/** Runs of one real system at one load differ in demand by about this share, beyond their sampling error. Recordings. */
export const RUN_TO_RUN = 0.03;

/**
 * What an interval allows beyond the evidence, for a station whose demand is of the kind that wanders: the standard
 * deviation of its level at another time, and of a slope that has not yet shown. Recordings: the narrowest pair with
 * which the 90% intervals hold nine times in ten. docs/accuracy.md scores each system with the pair that the others give.
 */
export const ALLOWANCE = { level: 0.07, slope: 0.1 };

/**
 * The chance that demand moves, before any evidence. Recordings: shared processors, with their caches and clocks, moved
 * in about half. A station that meets the model's other assumptions is given more credit for meeting this one.
 */
export const CHANCE_OF_MOVING = { textbook: 0.28, other: 0.5 };

/**
 * The ways that it may move, each with its share of that chance, and the variances of the slope's quick and slow
 * parts. Recordings.
 */
export const MOVEMENTS = [
  { share: 0.3, quick: 0.25 ** 2, slow: 0 },
  { share: 0.6, quick: 0.25 ** 2, slow: 0.25 ** 2 },
  { share: 0.1, quick: 0, slow: 0.25 ** 2 },
];

/**
 * Below this chance of any slope, demand is held constant; above, the slope comes in gradually. Simulation: constant
 * demand stays constant in demand.test.ts.
 */
export const SLOPE_WORTH_MODELLING = 0.3;

/** Derived: such a slope moves demand by at most 1.5%. */
export const NEGLIGIBLE_SLOPE = 0.02;

/**
 * Completions that come in bunches make whole services look far faster under a queue than they are, so a slope from
 * them is capped and doubted. Recordings: commit.
 */
export const ROUGH_SLOPE = { most: 0.75, variance: 0.15 ** 2 };

/** A step of the curve needs this many completions, and this ratio of crowding. Derived: its standard error is 7%. */
export const CURVE_STEP = { completions: 200, width: 1.2 };

/** The queue that utilisation alone implies grows without bound, and a counter's noise with it. Judgement. */
export const MOST_IMPLIED_UTILIZATION = 0.95;

/** Service shorter than this share of the mean is more likely to be a wrong guess at the discipline. Judgement. */
export const SHORTEST_SERVICE = 0.05;

/** Visitors with this share of a station's stays are taken to account for all its work. Judgement. */
export const NEARLY_ALL_STAYS = 0.9;

/** Even a job that is seldom at a shared processor takes this part in correcting the guess at its work. Judgement. */
export const LEAST_SHARING_DOUBT = 0.05;

/**
 * Routes are fixed if work varies by less than this share of what geometric routing would give. Recordings: the shop's
 * tail was far too long without it.
 */
export const PLAINLY_STEADIER = 0.7;

/**
 * Classes share a station's measured shape of service if their means give it less variability than this. Judgement:
 * they then lie within about a fifth of one another.
 */
export const ALIKE_CLASSES = 0.05;
