import type { HousekeepingOptions } from '@kneepoint/housekeeping';

export type SpanKind = 'internal' | 'server' | 'client' | 'producer' | 'consumer';

/** Spans are timed in whole microseconds, which a double holds exactly; a Unix time in seconds would be rounded. */
export const MILLISECOND = 1000;
export const SECOND = 1_000_000;

/** What the model needs of a span, in any format. It is plain data, so it can be spilled to disk or checkpointed. */
export interface Span {
  traceId: string;
  spanId: string;
  parentId?: string | undefined;
  /** The value of `systemAttribute` on its resource, if both are there. */
  system?: string | undefined;
  service: string;
  kind: SpanKind;
  start: number;
  end: number;
  /** Its route or name, without the parts that differ from request to request. */
  operation: string;
  job?: string | undefined;
  /** What it calls: the station that gets its time if no span answers it. */
  callee?: string | undefined;
  /** Where its service runs, and for a call, where the callee does if that is known to be elsewhere. */
  host?: string | undefined;
  calleeHost?: string | undefined;
  role?: 'database' | 'pool' | undefined;
  /** It is a call that another system answered. Set when a trace is cut. */
  leavesSystem?: boolean | undefined;
  /** Its parent set it off and did not wait for it. */
  isDetached?: boolean | undefined;
  /** The share of traces that were kept, or 0 if it was sampled at an unknown rate. */
  sampling?: number | undefined;
  /** It has no end, and perhaps no start, so its times mean nothing. */
  isUnfinished?: boolean | undefined;
  hasFailed?: boolean | undefined;
  /** If it is a root, its trace is one of the usual health checks, scrapes or upkeep. */
  isHousekeeping?: boolean | undefined;
}

export interface SpanOptions extends HousekeepingOptions {
  system?: string | undefined;
  /** The attribute of a resource that names its system. Spans without it belong to `system`. */
  systemAttribute?: string | undefined;
  /** The attribute that names the user or session. */
  jobAttribute?: string | undefined;
  /** Overrides what the spans say of sampling. */
  sampling?: number | undefined;
  /** In a trace with no root, take the topmost spans for roots. */
  orphanRoots?: boolean | undefined;
}

export const DEFAULT_JOB_ATTRIBUTE = 'session.id';

/** OpenTelemetry's name for a service that was given none. */
export const UNKNOWN_SERVICE = 'unknown_service';

/** More than this under one id is a leaked context, not a request. */
export const MOST_SPANS_A_TRACE = 100_000;
