import { InputError, type TraceEvent } from '@kneepoint/trace';
import { describeOverLimit } from '@kneepoint/wording';
import type { WindowOptions } from './options';

export type Limit = keyof WindowOptions['limits'];

/** Throws, unless the options ask for such events to be skipped. */
export function reportOverLimit(limit: Limit, event: TraceEvent, options: WindowOptions): void {
  const problem = describeOverLimit(limit, options.limits[limit], event);
  if (!options.onOverLimit) throw new InputError(problem);
  options.onOverLimit(problem);
}
