import type { StationEstimate, StationPerformance } from '@kneepoint/estimation';
import type { SpecialModel, Transitions } from '@kneepoint/model';
import type { Intervals } from '@kneepoint/prediction';
import type { Saturation } from '@kneepoint/solver';
import type { ObservedPercentiles, Skipped } from '@kneepoint/windows';
import type { Confidence, Reported } from '@kneepoint/wording';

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
  /** Only where the window has counters. */
  counters?: {
    seconds: number;
    /** The share of requests that the traces hold, if they are a sample. */
    tracedShare: number | null;
    /** The response at this load then agrees by construction, and is no test of the model. */
    isResponseMeasured: boolean;
  };
  memoryModel?: SpecialModel<'swapping' | 'paging'>;
  skipped: Skipped;
}
