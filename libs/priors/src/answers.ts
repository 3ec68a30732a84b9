/** How bold an answer may be, and when its own input contradicts it. */

/** An interval's top over its bottom. */
export const INTERVAL_RATIO = {
  /** Above this, confidence is low. Judgement: nobody can buy hardware on a wider range. */
  low: 3,
  /** Above this, it is not high. Judgement: about a fifth either way. */
  high: 1.5,
};

/**
 * From this utilisation, the limit lies between the load and twice the load, whatever else the model has missed.
 * Derived, from the utilisation law.
 */
export const WELL_LOADED = 0.5;

/** From this utilisation a queue may grow for as long as the load lasts, and no steady model fits it. Judgement. */
export const NEARLY_FULL = 0.9;

/** At half load or more, a misfit undermines a number of servers that was only inferred once it is this many times. Judgement. */
export const GROSS_MISFIT = 2;

/** The share of waiting that the stations explain. */
export const EXPLAINED = {
  /** Below this, the model is undermined: what is untraced outweighs what is traced. Judgement. */
  toTrust: 0.5,
  /** Below this, there is none: the limit could be ten times too high. Derived. */
  toModel: 0.1,
};

/** With this share of the response in delays, which are measured and not modelled, agreement proves nothing. Judgement. */
export const MOSTLY_DELAY = 0.8;

/** A station has gone silent if it had this share of the waiting, and keeps less than this share of its visits. Judgement. */
export const SILENCE = { hadShare: 0.1, keptVisits: 0.05 };

/** Coarse stamps mislead once this share of interactions have one in common. Judgement: a paced load has none. */
export const NOTABLE_TIES = 0.02;

/**
 * A station's crowd is constant if its standard deviation is under both. Derived: a rate at each size of crowd is then
 * seen only in the moments between one user's requests, where rounding outweighs it.
 */
export const CONSTANT_CROWD = { jobs: 1, shareOfMean: 0.15 };

/**
 * A crowd has a ceiling if it spends this share of its time there, and less than this share above. Servers can then be
 * inferred only if it is this many times as high. Simulation: nearer than that, rounded times pass for a queue in
 * verdicts.test.ts.
 */
export const CEILING = { timeAt: 0.1, timeAbove: 0.005, overServers: 1.3 };

/** Simulation: honest-answers.test.ts finds none in steady loads, light, overloaded or with a slow tail. */
export const STALL = {
  /** Its pace is at least this many times slower than usual, */
  slowdown: 10,
  /** while at most this share of the usual throughput is served, */
  throughput: 0.5,
  /** and at least this many requests wait, which in an open load is also this many times the usual. */
  waiting: 2,
  /** One such slice is enough if chance would give fewer than this many. */
  byChance: 0.001,
  /** From this share of the time, it undermines the model. Judgement: enough to break a 99th percentile. */
  undermining: 0.01,
};

/** Judgement: a fall in throughput is a collapse only if it is well past the drift between runs of one system. */
export const COLLAPSE = {
  /** Throughput is under this share of its peak, */
  throughput: 0.85,
  /** at this many times the peak's load, or more, */
  load: 1.1,
  /** while the response is this many times as long. */
  response: 2,
  /** A ramp has grown this many times, and reached its top within this many windows. */
  rampGrowth: 1.5,
  rampWindows: 3,
};

/** With more failures than this, too little is known of the successes. Judgement. */
export const MOST_FAILURES = 0.5;
