/**
 * What one system's earlier windows have taught. It is plain data, never changed in place, and a function of the
 * windows alone, so a live predictor and a replay agree.
 */
import {
  estimateLoad,
  learnStations,
  levelOf,
  observe,
  type DemandMethod,
  type StationTraits,
} from '@kneepoint/estimation';
import { FORGET_AFTER_SECONDS, GENERATION, SAME_LOAD, WORTH_LEARNING } from '@kneepoint/priors';
import { mergeSummaries, withoutShapes, type WindowSummary } from '@kneepoint/windows';
import { describeSystemChange, type SystemChange } from '@kneepoint/wording';
import { detectChange } from './detect-change';
import { addToRecord, type ServiceRecord } from './service-record';

const MOST_LOADS = 12;

/** The latest windows, merged. When the newer half is full the older is dropped, so memory stays fixed. */
type Pool = [newer: WindowSummary, older?: WindowSummary];

export interface WindowHistory {
  recent: Pool;
  loads: { level: number; pool: Pool }[];
  traits: StationTraits[];
  /** Interactions since the traits were learnt. */
  unlearnt: number;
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
): WindowHistory {
  const window = { ...whole, ...(whole.detail && { detail: { ...whole.detail, users: [] } }) };
  const observation = observe(window);
  const changed = earlier && detectChange(observe(pooledSums(earlier.recent)), earlier.traits, observation);
  const history = changed ? undefined : earlier;

  const load = estimateLoad(observation);
  const level = levelOf(load) ?? 0;
  const kept = (history?.loads ?? []).filter(({ pool: [newer] }) => newer.end > window.end - FORGET_AFTER_SECONDS);
  const same = kept.find((each) => level <= SAME_LOAD * each.level && each.level <= SAME_LOAD * level);
  const others = kept.filter((each) => each !== same).slice(1 - MOST_LOADS);
  const loads = [...others, { level: same?.level ?? level, pool: addTo(same?.pool, window) }];

  const recent = addTo(history?.recent, window);
  const unlearnt = (history?.unlearnt ?? 0) + window.responses.count;
  const isStale = !history || !same || unlearnt >= WORTH_LEARNING * Math.min(GENERATION, interactionsIn(recent));
  // A change is mentioned until a whole generation has followed it.
  const [, older] = recent;
  const cause = changed ?? (older || !history ? undefined : changeIn(history));
  return {
    recent,
    loads,
    traits: isStale
      ? learnStations(
          loads.map(({ pool }) => observe(pooled(pool))),
          method,
        )
      : history.traits,
    unlearnt: isStale ? 0 : unlearnt,
    changed: cause,
    change: cause && describeSystemChange(cause),
    record: addToRecord(earlier?.record, { window, load, changed, isUnsettled: cause !== undefined }),
  };
}

export function changeIn({ changed, change }: WindowHistory): SystemChange | undefined {
  return changed ?? (change === undefined ? undefined : { change: 'stored', words: change });
}

export function pooled([newer, older]: Pool): WindowSummary {
  return older ? mergeSummaries(older, newer) : newer;
}

function pooledSums([newer, older]: Pool): WindowSummary {
  return older ? mergeSummaries(withoutShapes(older), withoutShapes(newer)) : newer;
}

function interactionsIn([newer, older]: Pool): number {
  return newer.responses.count + (older?.responses.count ?? 0);
}

function addTo(pool: Pool | undefined, window: WindowSummary): Pool {
  if (!pool) return [window];
  const [newer, older] = pool;
  if (newer.responses.count >= GENERATION) return [window, newer];
  return older ? [mergeSummaries(newer, window), older] : [mergeSummaries(newer, window)];
}
