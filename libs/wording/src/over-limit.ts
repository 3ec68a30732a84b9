import { quote } from './phrases';

export type WindowLimit = 'systems' | 'stations' | 'jobs' | 'events';

/** Says which event went past a limit on what windows hold, and what to try. */
export function describeOverLimit(
  limit: WindowLimit,
  most: number,
  { system, station, job }: Record<'system' | 'station' | 'job', string>,
): string {
  const over = `over ${most.toLocaleString('en-US')}`;
  switch (limit) {
    case 'systems':
      return `${over} systems, at ${quote(system)}; does that field hold an id?`;
    case 'stations':
      return `${over} stations in system ${quote(system)}, at ${quote(station)}; does that field hold an id?`;
    case 'jobs':
      return `${over} jobs at once in system ${quote(system)}, at ${quote(job)}; lower --idle-timeout or --window`;
    case 'events':
      return `${over} events in the open windows of system ${quote(system)}; lower --lateness or --idle-timeout`;
  }
}
