/** What a system's history keeps, and when it starts afresh. */

/** Interactions pooled. Derived: the saturation point's standard error is about sqrt(2 / interactions), or 1.4%. */
export const GENERATION = 10_000;

/** Loads within this ratio of the first of their kind are pooled. Judgement: demand hardly moves over it. */
export const SAME_LOAD = 1.2;

/** A load not seen for this long says little of today's system. Judgement: every weekly peak is kept. */
export const FORGET_AFTER_SECONDS = 7 * 86_400;

/** Stations are learnt again when this share of the evidence is new. Derived: less moves a mean by a third of its error. */
export const WORTH_LEARNING = 0.1;

/**
 * A system with a full history and an unchanged load is learnt again at most this often, in seconds. Judgement: a busy
 * one would otherwise be at every window, and any notable change is caught by itself at once.
 */
export const LEARN_AGAIN_AFTER = 300;

/** As a logarithm: a change of demand that means a changed system. Recordings: it wanders by a tenth without any. */
export const NOTABLE_DEMAND_CHANGE = 0.25;
