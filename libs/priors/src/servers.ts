/** What a station is taken to be: how many servers it has, and how they serve. */

/** Below this share of stays with a `start`, the busy time has holes, and whole stays are better evidence. Judgement. */
export const ENOUGH_STARTS = 0.99;

/** Of the time that k jobs were present, k must have been in service for this share; less is jitter. Recordings. */
export const REAL_CONCURRENCY = 0.1;

/** A named server counts if it did this share of the busiest one's work; less is a task passing through. Recordings. */
export const REAL_SERVER = 0.02;

/** Log-likelihoods within this of the best are not told apart. Derived: roughly a 95% interval. */
export const LIKELIHOOD_MARGIN = 2;

/** Rounded times let a service exceed the stays that never waited by this share. Judgement. */
export const LONE_STAY_SLACK = 0.02;

/** Service steadier than this completes faster under a queue, and passes for one more server. Simulation: servers.test.ts. */
export const STEADY_VARIABILITY = 0.6;

/**
 * A station whose rate kept step with its queue for this many jobs, and was never seen to stop, is a delay. Recordings:
 * the shop's payments service is one, and the pool at light load passes for one.
 */
export const SERVERS_OF_A_DELAY = 3;

/**
 * One server may speed up under a queue, by these logarithms, and would then pass for two. Derived: each cost in
 * log-likelihood is that of a normal prior with a standard deviation of 0.35.
 */
export const SPEED_UPS = [
  { gain: 0.25, cost: 0.25 },
  { gain: 0.5, cost: 1 },
  { gain: 0.75, cost: 2.25 },
];

/** Derived: sharing a processor equally, half of all companions overtake; served in turn, none do. */
export const OVERTAKING_SHARE = 0.3;

/** Jobs are preempted if they rejoin a queue this much more often than they rejoin an empty station. Recordings. */
export const PREEMPTION = { least: 0.05, overRoute: 1.5 };

/** Variability this near 1 is taken as exponential. */
export const EXPONENTIAL_MARGIN = {
  /** By the rates at each queue length, which steady service biases. Simulation: demand.test.ts. */
  forRates: 0.15,
  /** By the model, which only approximates any other. Judgement. */
  forModel: 0.3,
  /** Over the root of the samples. Derived: three standard errors of an exponential's variability. */
  byChance: 6,
};

/** Even constant service is timed with some noise, and no precision may be infinite. Judgement. */
export const LEAST_VARIABILITY = 0.05;

/** A station with less than this share of the top load could not become the bottleneck by any likely error. Judgement. */
export const NEAR_BOTTLENECK = 0.5;
