import type { Servers } from '@kneepoint/model';
import { LIMITS } from '@kneepoint/trace';

/** Times are in seconds. */
export interface WindowOptions {
  /** `all` makes one window of each system's whole trace. */
  length: number | 'all';
  /** How far an event may trail the newest one of its system and still be counted. */
  lateness: number;
  /** A longer gap between a job's interactions ends its session, and is not think time. */
  idleTimeout: number;
  /** Server counts by station, which travel in the summaries and override what the trace suggests. */
  servers: ReadonlyMap<string, Servers>;
  /** Where stations run, which likewise overrides what the events say. */
  hosts?: ReadonlyMap<string, string> | undefined;
  /** A long window folds its settled events into sums whenever it has gathered this many more, to bound memory. */
  foldEvery: number;
  /** A summary lists this many of the heaviest users. */
  mostUsers: number;
  limits: Record<'systems' | 'stations' | 'jobs' | 'events', number>;
  /** With this, an event past a limit is skipped and counted. Without it, that is an InputError. */
  onOverLimit?: ((problem: string) => void) | undefined;
  /** The earlier name of `onOverLimit`. */
  onExcess?: ((problem: string) => void) | undefined;
}

export const DEFAULT_WINDOW_OPTIONS: WindowOptions = {
  length: 60,
  lateness: 5,
  idleTimeout: 300,
  servers: new Map(),
  foldEvery: 250_000,
  mostUsers: 20,
  limits: LIMITS,
};
