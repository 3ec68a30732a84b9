import { TERMINAL, type TraceEvent } from '@kneepoint/trace';

/** Where a log of requests names no station, everything behind the client is this one. */
export const WHOLE_SERVER = 'server';

/** The interaction that consists of this one stay. */
export function interactionOf(stay: TraceEvent): TraceEvent {
  return { ...stay, station: TERMINAL, kind: TERMINAL, server: undefined, start: undefined };
}
