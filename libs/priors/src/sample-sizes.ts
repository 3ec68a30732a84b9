/** How much must be seen before a figure is used, and how far chance can move one. */

/** Derived: five percent of a normal distribution lies beyond this many standard deviations, on each side. */
export const NINETY_PERCENT = 1.645;

export const FEWEST_INTERACTIONS = {
  /** For a model, or a point of a measured curve. Derived: a mean of 20 exponential times has a standard error of 22%. */
  toModel: 20,
  /** For figures not to be called rough. Derived: that error is then 10%. */
  toBeSteady: 100,
  /** For a load to show a misfit of a tenth. Derived: that error is then 7%. */
  toJudgeFit: 200,
  /** For a single window to have predicted percentiles. Derived: its shapes then have ten services past their p95. */
  forPercentiles: 200,
  /** For a period of the envelope, whose extremes would otherwise be sampling error. Derived: it is then 4.5%. */
  forPeriod: 500,
};

/** Fewer stays say too little of their mean or spread. Judgement: the usual bar for a mean to be nearly normal. */
export const FEWEST_STAYS = 30;

/** For a share of completions to be measured at all. Judgement. */
export const FEWEST_COMPLETIONS = 10;

/** For a chance of a move between stations. Derived: its standard error is then at most 7 points. */
export const FEWEST_MOVES = 50;

/** For a class to have a think time of its own. Judgement. */
export const FEWEST_THINKS = 5;

/** In standard deviations. Every window is a new trial, so the bars are far above the usual 2. */
export const BEYOND_CHANCE = {
  /** For a difference that only picks between two forms of model. Derived: chance passes it once in 370. */
  toModelApart: 3,
  /** For one test a window. Derived: chance passes it once in 16,000. */
  once: 4,
  /** For a test of each station or route in a window. Derived: chance passes it once in 1.7 million. */
  repeatedly: 5,
};
