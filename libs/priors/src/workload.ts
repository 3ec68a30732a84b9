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
