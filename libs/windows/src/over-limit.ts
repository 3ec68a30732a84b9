import { InputError, type TraceEvent } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';
import type { WindowOptions } from './options';

export type Limit = keyof WindowOptions['limits'];

/** Throws, unless the options ask for such events to be skipped. */
export function reportOverLimit(limit: Limit, { system, station, job }: TraceEvent, options: WindowOptions): void {
  const most = options.limits[limit].toLocaleString('en-US');
  const problem = {
    systems: () => `over ${most} systems, at ${quote(system)}; does that field hold an id?`,
    stations: () =>
      `over ${most} stations in system ${quote(system)}, at ${quote(station)}; does that field hold an id?`,
    jobs: () =>
      `over ${most} jobs at once in system ${quote(system)}, at ${quote(job)}; lower --idle-timeout or --window`,
    events: () =>
      `over ${most} events in the open windows of system ${quote(system)}; lower --lateness or --idle-timeout`,
  }[limit]();
  if (!options.onExcess) throw new InputError(problem);
  options.onExcess(problem);
}
