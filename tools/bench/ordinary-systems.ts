/** Small systems such as a fleet is made of, each with a load that swings through the day. */
import { simulate } from '@kneepoint/simulator';
import type { Model } from '@kneepoint/solver';
import type { TraceEvent } from '@kneepoint/trace';
import { Windower, shiftSummary, type WindowSummary } from '@kneepoint/windows';
import { tracedEvents } from '../accuracy/calls/simulated-spans';
import { FAN_OUT, HELD_POOL, type TracedSystem } from '../accuracy/calls/systems';
import { network } from '../accuracy/examples';

export const WINDOW = 60;

/** Shares of the peak, far enough apart for each to be a load of its own in a history. */
export const LOADS = [0.25, 0.33, 0.44, 0.58, 0.76, 1];

/** A pool that repeats a few windows takes their noise for a real change in demand. But spans are slow to make. */
const WINDOWS_A_LOAD = { events: 12, spans: 3 };

export interface OrdinarySystem {
  label: string;
  source: keyof typeof WINDOWS_A_LOAD;
  events(share: number, seconds: number): Iterable<TraceEvent>;
}

const openAt = (model: Model, arrivalRate: number): Model => ({
  ...model,
  users: undefined,
  thinkTime: undefined,
  arrivalRate,
});
const closedAt = (model: Model, share: number): Model => ({ ...model, users: Math.round(share * (model.users ?? 0)) });

function traced(model: Model, { own }: TracedSystem, seconds: number): TraceEvent[] {
  const interactions = Math.ceil(seconds * (model.arrivalRate ?? model.users ?? 0));
  return tracedEvents(model, { seed: 1, interactions, own });
}

export const ORDINARY_SYSTEMS: OrdinarySystem[] = [
  {
    label: 'Events: 3 stations, up to 60 users',
    source: 'events',
    events: (share, duration) => simulate(closedAt(network('web-shop'), share), { duration }),
  },
  {
    label: 'Events: the same, up to 20 arrivals a second',
    source: 'events',
    events: (share, duration) => simulate(openAt(network('web-shop'), 20 * share), { duration }),
  },
  {
    label: 'Spans: 5 services with parallel calls, up to 20 arrivals a second',
    source: 'spans',
    events: (share, seconds) => traced(openAt(FAN_OUT.model, 20 * share), FAN_OUT, seconds),
  },
  {
    label: 'Spans: 3 services and a pool, up to 35 users',
    source: 'spans',
    events: (share, seconds) => traced(closedAt(HELD_POOL.model, share), HELD_POOL, seconds),
  },
];

/** Simulates a few windows at each load. The function returned gives one of them, moved to begin at `start`. */
export function windowsOf(system: OrdinarySystem): (load: number, start: number) => WindowSummary {
  const count = WINDOWS_A_LOAD[system.source];
  const byLoad = LOADS.map((share) => {
    const windower = new Windower({ length: WINDOW });
    const windows = [...windower.add(system.events(share, WINDOW * (count + 1.5))), ...windower.finish()];
    // The first lacks the users who have yet to come. The trace goes on after those that are kept.
    return windows.slice(1, 1 + count).map((window) => ({ ...window, untilTraceEnd: null }));
  });
  return (load, start) => {
    const windows = byLoad[load] ?? [];
    const window = windows[Math.floor(start / WINDOW) % windows.length];
    if (!window) throw new Error(`${system.label} gave no window`);
    return shiftSummary(structuredClone(window), start - window.start);
  };
}
