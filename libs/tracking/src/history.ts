/**
 * What one system's earlier windows have taught. It is plain data, never changed in place, and a function of the
 * windows alone, so a live predictor and a replay agree.
 */
import {
  estimateLoad,
  extentOf,
  learnStations,
  levelOf,
  observe,
  type DemandMethod,
  type Observation,
  type StationTraits,
} from '@kneepoint/estimation';
import { FORGET_AFTER_SECONDS, GENERATION, LEARN_AGAIN_AFTER, SAME_LOAD, WORTH_LEARNING } from '@kneepoint/priors';
import type { WindowSummary } from '@kneepoint/windows';
import { describeSystemChange, type SystemChange } from '@kneepoint/wording';
import { followSuspicion, isResized, type Suspicion } from './counted-change';
import { detectChange } from './detect-change';
import { addToPool, endOf, observationAt, pooledSums, withDigest, type Pool, type PooledLoad } from './pools';
import { addToRecord, type ServiceRecord } from './service-record';

const MOST_LOADS = 12;

export interface WindowHistory {
  recent: Pool;
  loads: PooledLoad[];
  traits: StationTraits[];
  /** Interactions since the traits were learnt. */
  unlearnt: number;
  /** The end of the window at which they were. Absent from what earlier releases stored. */
  learntAt?: number | undefined;
  /** Counted demand has differed lately, but not yet for long enough to be a change. */
  suspicion?: Suspicion | undefined;
  /** Why earlier windows were dropped, if this history began with a change in the system. */
  changed?: SystemChange | undefined;
  /** The same in words, which is all that the first release kept. */
  change?: string | undefined;
  /** Absent from what the first release stored, and begun with the next window. */
  record?: ServiceRecord | undefined;
}

export function remember(
  earlier: WindowHistory | undefined,
  whole: WindowSummary,
  method?: DemandMethod,
  observation = observe(whole),
): WindowHistory {
  const window = whole.detail ? { ...whole, detail: { ...whole.detail, users: [] } } : { ...whole };
  const { changed, suspicion, fresh = window } = earlier ? lookForChange(earlier, window, observation) : {};
  const history = changed ? undefined : earlier;

  const load = estimateLoad(observation);
  const level = levelOf(load) ?? 0;
  const kept = (history?.loads ?? []).filter((each) => endOf(each) > window.end - FORGET_AFTER_SECONDS);
  const same = kept.find((each) => level <= SAME_LOAD * each.level && each.level <= SAME_LOAD * level);
  const others = kept.filter((each) => each !== same).slice(1 - MOST_LOADS);
  const recent = addToPool(history?.recent, fresh);
  // While the load has never changed, one pool serves for both.
  const pool = same?.pool === history?.recent ? recent : addToPool(same?.pool, fresh);
  const loads = [...others.map(withDigest), { level: same?.level ?? level, pool }];
  const unlearnt = (history?.unlearnt ?? 0) + observation.interactions;
  const [, older] = recent;
  const isSettled = older !== undefined && same === kept.at(-1);
  const isTooSoon = isSettled && window.end < (history?.learntAt ?? -Infinity) + LEARN_AGAIN_AFTER;
  const isDue = unlearnt >= WORTH_LEARNING * generationOf(recent) && !isTooSoon;
  const isStale = !history || !same || isDue || isResized(observation, history.traits);
  // A change is mentioned until a whole generation has followed it.
  const cause = changed ?? (older || !history ? undefined : changeIn(history));
  return {
    recent,
    loads,
    traits: isStale ? learnStations(loads.map(observationAt), method) : history.traits,
    unlearnt: isStale ? 0 : unlearnt,
    learntAt: isStale ? window.end : history.learntAt,
    ...(suspicion && { suspicion }),
    changed: cause,
    change: cause && describeSystemChange(cause),
    record: addToRecord(earlier?.record, { window, load, changed, isUnsettled: cause !== undefined }),
  };
}

/** `fresh` is what a new history begins with, if that is more than the window. */
function lookForChange(
  { recent, traits, suspicion: earlier }: WindowHistory,
  window: WindowSummary,
  observation: Observation,
): { changed?: SystemChange | undefined; suspicion?: Suspicion; fresh?: WindowSummary } {
  const baseline = earlier ?? { usual: pooledSums(recent), traits };
  const changed = detectChange(observe(baseline.usual), baseline.traits, observation);
  if (!changed || !window.counters) return { changed };
  const { suspicion, isConfirmed } = followSuspicion(earlier, baseline, window);
  return isConfirmed ? { changed, fresh: suspicion.since } : { suspicion };
}

export function changeIn({ changed, change }: WindowHistory): SystemChange | undefined {
  return changed ?? (change === undefined ? undefined : { change: 'stored', words: change });
}

/** In interactions: how much evidence there is, up to what is kept. */
function generationOf([newer, older]: Pool): number {
  const held = extentOf(newer).interactions + (older ? extentOf(older).interactions : 0);
  return newer.counters ? held : Math.min(GENERATION, held);
}
