/** What is made of counters: background work, the costs of classes, and how they are set beside traces. */

/**
 * Before any evidence, the share s of a resource's busy time that is background has a density in proportion to
 * (1 - s) to this power: none is likeliest, and one time in twenty it is over 58%. Recordings: from the store's three
 * lightest runs to saturation, CPU a request fell by 30%, 33% and 53%.
 */
export const BACKGROUND_PRIOR_POWER = 2.5;

/** Recordings: the utilisation from which those falls were measured was at most about this. */
export const BACKGROUND_PRIOR_UTILIZATION = 0.25;

/** Requests are always left this share of the busy time, or a level line would give an endless capacity. Judgement. */
export const LEAST_REQUEST_SHARE = 0.05;

/**
 * Load, or the mix, has varied enough to regress on when its variance is this many times that of chance. Judgement:
 * exporters are scraped at different instants, which blurs chance variation and would pass for background.
 */
export const REAL_VARIATION = 4;

/** Load must also spread by this share of its mean. Recordings: the store's own speed moved it by up to 14% in all. */
export const LEAST_LOAD_SPREAD = 0.1;

/** Past this utilisation, throughput follows the machine's speed while busy time stands still. Judgement. */
export const TOO_FULL_TO_REGRESS = 0.9;

/** Rows of a regression are made this long, in seconds, where there are enough. Judgement: four usual scrapes. */
export const ROW_SECONDS = 60;

/** A regression needs this many rows for each unknown. Judgement. */
export const ROWS_AN_UNKNOWN = 3;

/** A class with less than this share of the requests is pooled with the other rare ones. Judgement. */
export const RARE_CLASS = 0.02;

/** Before any evidence, a class's cost lies within this many times the mean cost of that mean. Judgement: it is weak. */
export const CLASS_COST_SPREAD = 3;

/**
 * Costs are given, with their errors, unless those average over this share of the mean cost. Judgement: they then say
 * less than the guess that all classes cost the same.
 */
export const CLASS_COST_ERROR = 1;

/**
 * The standard error of a class's cost, as a share of the mean, where it is taken from traced time. Recordings: spans
 * give the store's quotes half of the processor time that it takes.
 */
export const TRACED_COST_ERROR = 0.5;

/** In standard deviations. Derived: Huber's constant, which loses 5% of precision on normal errors. */
export const OUTLYING_RESIDUAL = 1.345;

/**
 * Demand is taken to be constant where busy time follows load in a straight line, the background's share is known to
 * within `error`, and neighbouring residuals agree by less than `agreement`. Simulation: the counters' table of
 * docs/accuracy.md.
 */
export const STRAIGHT_LINE = { error: 0.05, agreement: 0.3 };

/** A gauge is taken to be read once in this many seconds, where its scatter is unknown. Judgement: a usual scrape. */
export const GAUGE_PERIOD = 15;

/** Traces that hold less than this share of the counted requests are a sample. Judgement: probes often go untraced. */
export const UNSAMPLED_SHARE = 0.85;

/** Rates of traces and counters within this share are one rate, seen between different instants. Judgement. */
export const SAME_RATE = 0.05;

/** A call shows a queue only if stays are this many times those that found nobody there. Derived: M/M/1 at 20%. */
export const QUEUED_STAY = 1.25;

/** With no counted resource over this utilisation, a service's queue is for something of its own. Judgement. */
export const IDLE_ENOUGH = 0.5;

/** Past this utilisation, a mean response says little of the time spent outside the queue. Judgement. */
export const MOSTLY_QUEUEING = 0.8;

/** A counted resource is never modelled as fuller than this, since it did serve its load. Judgement. */
export const FULLEST = 0.995;

/** The busiest replica's requests over an even share, before that is said. Derived: it fills at 87% of the capacity. */
export const UNEVEN_BALANCE = 1.15;

/** The share of a resource's time that is stolen or throttled, before that is said. Judgement. */
export const NOTABLE_WITHHOLDING = 0.05;

/** With this share of a response at counted processors and disks, confidence may be high at a light load. Judgement. */
export const COVERED_SHARE = 0.9;

/** Counters are pooled over at least this many seconds, since their noise comes by the minute. Judgement. */
export const COUNTER_GENERATION = 1800;

/** Counted demand must stay changed this many seconds for the system to have changed. Judgement: most chores are over. */
export const LASTING_CHANGE = 300;

/** As a logarithm: how far demand may move for each share of the requests that changes class. Judgement. */
export const MIX_ALLOWANCE = { costsKnown: 0.5, costsUnknown: 2 };
