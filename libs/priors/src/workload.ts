/** How jobs are sorted into users, arrivals and classes. */

/** Where more interactions than this follow one of another class, classes are kinds of request, not of user. Judgement. */
export const SWITCHING_SHARE = 0.02;

/** Users who change class less often than this are a crowd of their own at a shared processor. Judgement. */
export const OWN_CROWD_SWITCHING = 0.1;

/** Where more requests than this overlap another by the same job, a job is no single user. Judgement. */
export const OVERLAPPING_SHARE = 0.1;

/** Mean jobs present for background work to be a class. Less is a daemon's odd moment. Judgement. */
export const NOTABLE_BATCH = 0.05;

/** The share of requests that begin a session. Derived: leaving them out overstates capacity by about as much. */
export const NOTABLE_TURNOVER = 0.05;

/** The share of users who may be unseen near an end of the trace. */
export const UNDERCOUNT = {
  /** Before that is said. Judgement: about the run-to-run error of demand. */
  notable: 0.03,
  /** For a window to join a trend, where it would pass for a ramp. Simulation: the steady loads of docs/accuracy.md. */
  negligible: 0.002,
};

/** With fewer cycles than this, the longest says too little about how long to wait for a silent user. Judgement. */
export const CYCLES_TO_TRUST = 20;

/** If this many jobs have come, and hardly any returned within the idle timeout, there are no sessions. Judgement. */
export const NEWCOMERS_TO_TRUST = 200;

/** So many requests have shown how long one may run, and waiting out the idle timeout would fill the memory. Judgement. */
export const REQUESTS_TO_TRUST = 50_000;

/** Requests that overlap by less than this share of a response are a matter of clocks, not of concurrency. Judgement. */
export const CLOCK_SLACK = 0.1;

/** Gaps shorter than this share of the response are a program's, not a person's. Judgement. */
export const NO_THOUGHT = 0.01;

/**
 * A job with no interactions is a batch job if at work for this share of the time. Less is a request that lost its
 * end. Judgement.
 */
export const PERSISTENT_SHARE = 0.1;
