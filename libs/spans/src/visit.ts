import type { Call } from '@kneepoint/trace';

export interface Stretch {
  start: number;
  end: number;
}

/** Stretches that are one stay wherever they touch: a service's handling of one request, or one call out. */
export interface Visit {
  station: string;
  host: string | undefined;
  stretches: Stretch[];
  isCall: boolean;
  /** Its place in the tree of calls, once it has one. */
  call: Call | undefined;
  depth: number;
}
