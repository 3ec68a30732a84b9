import type { StationEstimate, StationPerformance } from '@kneepoint/estimation';
import type { SpecialModel, Transitions } from '@kneepoint/model';
import type { Intervals } from '@kneepoint/prediction';
import type { PathTime, Saturation } from '@kneepoint/solver';
import type { HoldExtent, ObservedPercentiles, Skipped } from '@kneepoint/windows';
import type { Confidence, Reported } from '@kneepoint/wording';
import type { SpanCounts } from './span-doubts';

export interface Performance {
  responseTime: number | null;
  throughput: number | null;
}

/** Observed percentiles are null for a summary that was stored without histograms. */
export interface WindowPerformance extends Performance {
  percentiles: ObservedPercentiles | null;
}

export interface StationResult extends StationEstimate {
  predicted: StationPerformance;
}

export interface Demand {
  name: string;
  demand: number;
  /** Its standard error, where a regression on counters gave it. */
  error?: number;
}

export interface ClassResult {
  name: string;
  kind: 'closed' | 'open' | 'batch';
  interactions: number;
  thinkTime: number | null;
  observed: WindowPerformance;
  predicted: WindowPerformance;
  /** Visits, and seconds of service, an interaction. `consumers` are the processes or services whose work that is. */
  stations: (Demand & { visits: number; consumers?: Demand[] })[];
}

/** One kind of call, as its caller made it on average. */
export interface CallResult {
  station: string;
  operation: string;
  /** In one visit to its caller: how often it is made, and how many of it run at once. */
  runs: number;
  atOnce: number;
  background: boolean;
  /** Of one call: all its time, and what its own calls leave. */
  time: number;
  ownTime: number;
  /** The caller's own time just before it, in one visit. */
  timeBefore: number;
  /** What it and its calls add to a request's critical path. */
  criticalTime: number;
  /** Stages follow one another. Each has lanes that run side by side, and a lane's calls are made in turn. */
  stages: CallResult[][][];
}

export interface ClassCallsResult {
  name: string;
  /** Those that said how they ran. Failures are among them. */
  interactions: number;
  responseTime: number;
  criticalPath: PathTime[];
  root: CallResult;
}

/** In each visit to `caller`, a pool is held for each call to `callee`, across them, on to the end, or throughout. */
export interface HoldResult {
  name: string;
  caller: string;
  callee: string | null;
  extent: HoldExtent | 'whole';
}

/** What was seen in one window, beside what its model says. Times are in seconds; a null has a warning. */
export interface WindowResult extends Reported {
  system: string;
  start: number;
  end: number;
  /** The part of the window that the trace covers. */
  duration: number;
  interactions: number;
  /** Those among them that failed. Arrival rate, response time, throughput and saturation are of the rest. */
  failures: number;
  /** The mean response time of those. */
  failureTime: number | null;
  users: number | null;
  thinkTime: number | null;
  /** Of requests that belong to no session. */
  arrivalRate: number | null;
  observed: WindowPerformance;
  predicted: Performance;
  /** Predicted, as in a plan or a solution. */
  percentiles: ObservedPercentiles | null;
  /** `secondsUntil` needs earlier windows, and is filled in by libs/tracking. */
  saturation: Saturation & { confidence: Confidence; secondsUntil: number | null };
  intervals: Intervals;
  stations: StationResult[];
  /** Empty unless there are several. */
  classes: ClassResult[];
  transitions: Transitions;
  /** These three only where requests say how they ran, as spans do. The path adds up to their mean response time. */
  criticalPath?: PathTime[];
  calls?: ClassCallsResult[];
  holds?: HoldResult[];
  /** Only where the window has counters. */
  counters?: {
    seconds: number;
    /** The share of requests that the traces hold, if they are a sample. */
    tracedShare: number | null;
    /** The response at this load then agrees by construction, and is no test of the model. */
    isResponseMeasured: boolean;
  };
  memoryModel?: SpecialModel<'swapping' | 'paging'>;
  /** Only where the window was made of spans. */
  spans?: SpanCounts;
  skipped: Skipped;
}
