/**
 * What one system's earlier windows have taught. It is plain data, never changed in place, and a function of the
 * windows alone, so a live predictor and a replay agree.
 */
import { estimateLoad, learnStations, levelOf, type DemandMethod, type StationTraits } from '@kneepoint/estimation';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import { describeChange } from './detect-change';

/** The saturation point's standard error is about sqrt(2 / interactions): 14% from a hundred, and 1.4% from these. */
const GENERATION = 10_000;

/** Loads within this ratio of the first of their kind are pooled. */
const SAME_LOAD = 1.2;
const MOST_LOADS = 12;
const FORGET_AFTER_SECONDS = 7 * 86_400;

/** Stations are learnt again when this share of the evidence is new. */
const WORTH_LEARNING = 0.1;

/** The latest windows, merged. When the newer half is full the older is dropped, so memory stays fixed. */
type Pool = [newer: WindowSummary, older?: WindowSummary];

export interface WindowHistory {
  recent: Pool;
  loads: { level: number; pool: Pool }[];
  traits: StationTraits[];
  /** Interactions since the traits were learnt. */
  unlearnt: number;
  /** Why earlier windows were dropped, if this history began with a change in the system. */
  change?: string | undefined;
}

export function remember(
  earlier: WindowHistory | undefined,
  whole: WindowSummary,
  method?: DemandMethod,
): WindowHistory {
  const window = { ...whole, ...(whole.detail && { detail: { ...whole.detail, users: [] } }) };
  const change = earlier && describeChange(pooled(earlier.recent), earlier.traits, window);
  const history = change ? undefined : earlier;

  const level = levelOf(estimateLoad(window)) ?? 0;
  const kept = (history?.loads ?? []).filter(({ pool }) => pool[0].end > window.end - FORGET_AFTER_SECONDS);
  const same = kept.find((each) => level <= SAME_LOAD * each.level && each.level <= SAME_LOAD * level);
  const others = kept.filter((each) => each !== same).slice(1 - MOST_LOADS);
  const loads = [...others, { level: same?.level ?? level, pool: addTo(same?.pool, window) }];

  const recent = addTo(history?.recent, window);
  const unlearnt = (history?.unlearnt ?? 0) + window.responses.count;
  const isStale = !history || !same || unlearnt >= WORTH_LEARNING * Math.min(GENERATION, interactionsIn(recent));
  return {
    recent,
    loads,
    traits: isStale
      ? learnStations(
          loads.map(({ pool }) => pooled(pool)),
          method,
        )
      : history.traits,
    unlearnt: isStale ? 0 : unlearnt,
    change: change ?? (recent[1] ? undefined : history?.change),
  };
}

export function pooled([newer, older]: Pool): WindowSummary {
  return older ? mergeSummaries(older, newer) : newer;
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
