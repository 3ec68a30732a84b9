/** A system's latest windows, merged, and the same at each load. */
import { observedLoadOf } from '@kneepoint/analysis';
import {
  estimateLoad,
  extentOf,
  missesUsers,
  observe,
  type Observation,
  type ObservedLoad,
} from '@kneepoint/estimation';
import { COUNTER_GENERATION, FEWEST_INTERACTIONS, GENERATION } from '@kneepoint/priors';
import { departureSums, mergeSummaries, stationSums, withoutShapes, type WindowSummary } from '@kneepoint/windows';

/** When the newer half is full the older is dropped, so memory stays fixed. */
export type Pool = [newer: WindowSummary, older?: WindowSummary];

export interface PooledLoad {
  level: number;
  pool: Pool;
  /** Of a load that the system has left. It follows from the pool, and spares each window reading that again. */
  digest?: Digest | undefined;
  /** The digest's `end`, for which alone it is not worth unpacking. Absent from what earlier releases stored. */
  leftAt?: number | undefined;
}

interface Digest {
  end: number;
  /** With only the sums that stations and loads are learnt from. */
  observation: Observation;
  isSolid: boolean;
  observed: ObservedLoad | undefined;
}

interface Merged {
  pool: Pool;
  summary: WindowSummary;
  observation?: Observation;
}

/** One window asks several times for its recent pool, its own load's and the heaviest's. */
const MOST_MERGED_KEPT = 4;
const lately: Merged[] = [];

function merged(pool: Pool): Merged {
  const known = lately.find((each) => each.pool === pool);
  if (known) return known;
  const [newer, older] = pool;
  const made = { pool, summary: older ? mergeSummaries(older, newer) : newer };
  if (lately.unshift(made) > MOST_MERGED_KEPT) lately.pop();
  return made;
}

export function pooled(pool: Pool): WindowSummary {
  return merged(pool).summary;
}

export function observePool(pool: Pool): Observation {
  const whole = merged(pool);
  whole.observation ??= observe(whole.summary);
  return whole.observation;
}

export function pooledSums([newer, older]: Pool): WindowSummary {
  return older ? mergeSummaries(withoutShapes(older), withoutShapes(newer)) : newer;
}

export function addToPool(pool: Pool | undefined, window: WindowSummary): Pool {
  if (!pool) return [window];
  const [newer, older] = pool;
  if (isFull(newer)) return [window, newer];
  return older ? [mergeSummaries(newer, window), older] : [mergeSummaries(newer, window)];
}

function isFull(summary: WindowSummary): boolean {
  const { interactions, duration } = extentOf(summary);
  return interactions >= GENERATION && (!summary.counters || duration >= COUNTER_GENERATION);
}

export function isSolid(summary: WindowSummary): boolean {
  return extentOf(summary).interactions >= FEWEST_INTERACTIONS.toJudgeFit && !missesUsers(summary);
}

export function withDigest(load: PooledLoad): PooledLoad {
  if (load.leftAt !== undefined) return load;
  const { level, pool, digest = digestOf(pool) } = load;
  return digest ? { level, pool, digest, leftAt: digest.end } : load;
}

/** Counters are learnt from in full, so a pool that has them gets none. */
function digestOf(pool: Pool): Digest | undefined {
  if (pool.some((half) => half?.counters)) return undefined;
  const summary = pooled(pool);
  const observation = observePool(pool);
  const observed = observedLoadOf(summary, estimateLoad(observation));
  return { end: pool[0].end, observation: sumsOf(observation, summary), isSolid: isSolid(summary), observed };
}

function sumsOf({ duration, interactions, resources }: Observation, summary: WindowSummary): Observation {
  const { detail } = summary;
  const requests = withoutShapes({
    ...summary,
    stations: [],
    detail: detail && { ...detail, departures: [], calls: undefined, failures: undefined },
  });
  const sums = resources.map((resource) => {
    if (!resource.stays) return resource;
    const { stays, departures } = resource;
    return { ...resource, stays: stationSums(stays), departures: departures && departureSums(departures) };
  });
  return { duration, interactions, resources: sums, requests };
}

export function endOf(load: PooledLoad): number {
  return load.leftAt ?? load.digest?.end ?? load.pool[0].end;
}

/** Enough to learn stations from, and to estimate the load. */
export function observationAt(load: PooledLoad): Observation {
  return load.digest?.observation ?? observePool(load.pool);
}

export function isSolidAt(load: PooledLoad): boolean {
  return load.digest?.isSolid ?? isSolid(pooled(load.pool));
}

export function observedAt(load: PooledLoad): ObservedLoad | undefined {
  return load.digest ? load.digest.observed : observedLoadOf(pooled(load.pool), estimateLoad(observePool(load.pool)));
}
