import type { Call } from '@kneepoint/trace';

/** A service's handling of one request, or one call out. Its stretches of time are one stay wherever they touch. */
export interface Visit {
  station: string;
  host: string | undefined;
  /** Among the visits of its tree. */
  place: number;
  isCall: boolean;
  /** Its place in the tree of calls, once it has one. */
  call: Call | undefined;
  depth: number;
}
