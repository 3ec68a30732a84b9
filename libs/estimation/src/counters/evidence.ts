/** What an observation holds when counters are among its sources. */
import type { CountedResource, Counters, Usage } from '@kneepoint/windows';

/** A counted resource's work, and the requests completed in the same seconds. */
export interface Meter {
  counted: CountedResource;
  seconds: number;
  requests: number;
  /** Server-seconds. Stolen time is included, since a hypervisor steals only from a processor that has work. */
  work: number;
  /** The traced services that run on it. */
  tenants: string[];
  /** Seconds that a traced request spent in them. */
  timeWithin: number | null;
}

export interface RequestKind {
  name: string;
  interactions: number;
  responseTime: number | null;
  /** What its traces did, if it has any. */
  traced?: { interactions: number; usage: readonly Usage[] } | undefined;
}

/** By class: its demand at a station over the mean. */
export type Weights = ReadonlyMap<string, number>;

export interface CountedEvidence {
  counters: Counters;
  /** False if nothing says how many requests there were. */
  hasRate: boolean;
  kinds: RequestKind[];
  failures: number;
  responseTime: number | null;
  /** Seconds of a response spent away from the services that counters cover; 0 without traces. */
  timeAway: number;
  /** The share of requests that were traced, if that is not all or none. */
  tracedShare?: number | undefined;
  /** Traced services put on the only host for want of other evidence, and those that no counter covers. */
  assumed: string[];
  uncovered: string[];
}

/** The delay that stands for whatever part of a response no station explains. */
export const ELSEWHERE = 'elsewhere';
