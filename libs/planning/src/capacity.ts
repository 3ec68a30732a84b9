/** The most load that meets a response target. */
import type { Fit } from '@kneepoint/estimation';
import { ModelError } from '@kneepoint/model';
import {
  applyScenario,
  batchJobsIn,
  combine,
  doubtsAbout,
  evaluate,
  evaluateTotals,
  limitOf,
  measureOf,
  type Outcome,
  type Scenario,
} from '@kneepoint/prediction';
import { bisect } from '@kneepoint/solver';
import { finding, type Finding, type Interval, type Measure } from '@kneepoint/wording';
import { findMiss, shortOf, type Miss } from './missed-target';
import type { Target } from './target';

const MOST_USERS = 100_000;

export interface Capacity extends Target {
  measure: Measure;
  /** 0 if even a request alone is too slow; null if no load that can be solved is. */
  most: number | null;
  interval: Interval | null;
  /** Only where the input itself missed the target. `most` is then below that load, whatever the model says. */
  missed?: Miss & { isAgainstModel: boolean };
}

/** The mean or the percentile that a target is for; Infinity in an overload. */
export function responseFor({ responseTime, percentiles, classes = [] }: Outcome, { percentile }: Target): number {
  if (percentile === undefined || responseTime === null) return responseTime ?? Infinity;
  const times = [percentiles, ...classes.map((each) => each.percentiles)].flatMap(
    (each) => each?.[`p${percentile}`] ?? [],
  );
  return Math.max(...times);
}

/** By the model alone, in whole users or arrivals a second. */
export function mostLoad(fit: Fit, scenario: Scenario, target: Target): number | null {
  const now = evaluate(fit, scenario);
  const measure = measureOf(now);
  const responseAt = (load: number): number => {
    const there = { ...scenario, [measure]: load };
    if (target.percentile === undefined) return evaluateTotals(applyScenario(fit, there)).responseTime ?? Infinity;
    return responseFor(evaluate(fit, there, { percentiles: true, trusted: true }), target);
  };
  const meets = (load: number): boolean => responseAt(load) <= target.seconds;
  const limit = limitOf(now);
  if (measure === 'arrivalRate') {
    if (!meets(1e-6 * (limit ?? 1))) return 0;
    return limit && bisect(0, limit, meets, { steps: 16 }).low;
  }

  // Batch jobs count among the users, so the search begins just above them.
  let low = Math.floor(batchJobsIn(fit)) + 1;
  if (!meets(low)) return 0;
  if (limit === null) return null;
  let high = Math.max(low + 1, Math.ceil(limit));
  try {
    while (meets(high)) {
      if (high >= MOST_USERS) return null;
      low = high;
      high *= 2;
    }
  } catch (error) {
    if (error instanceof ModelError) return null;
    throw error;
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (meets(middle)) low = middle;
    else high = middle;
  }
  return low;
}

export function capacityOf(fit: Fit, scenario: Scenario, target: Target): Capacity {
  return withinObserved(modelledCapacity(fit, scenario, target), fit, scenario);
}

/** The same capacity, held below any load at which the fit's input missed the target. */
export function withinObserved(capacity: Capacity, fit: Fit, scenario: Scenario = {}): Capacity {
  const { measure, most: modelled, interval } = capacity;
  const miss = findMiss(fit, scenario, capacity, measure);
  if (!miss) return capacity;
  const most = shortOf(miss, modelled, measure) ?? 0;
  const isAgainstModel = modelled === null || modelled >= (measure === 'users' ? Math.round(miss.load) : miss.load);
  // A model that has been refuted vouches for no load, so only one that was seen to meet the target is safe.
  const seenMet = measure === 'users' ? Math.round(miss.metAt) : miss.metAt;
  const [low = most, high = most] = isAgainstModel ? [seenMet] : (interval ?? []);
  const bounded: Interval = [Math.min(low, most), shortOf(miss, high, measure)];
  const hasInterval = most > 0 && (isAgainstModel || interval !== null);
  return { ...capacity, most, interval: hasInterval ? bounded : null, missed: { ...miss, isAgainstModel } };
}

/** What must be said beside a capacity. */
export function capacityFindings(capacity: Capacity): Finding[] {
  const { most, interval, missed, seconds, percentile, measure } = capacity;
  if (missed && (missed.isAgainstModel || most !== 0)) {
    const { load, observedSeconds, isAgainstModel } = missed;
    const parameters = { seconds, percentile, measure, load, observedSeconds, isAgainstModel };
    return [finding('target-missed', parameters, isAgainstModel ? 'warning' : 'info')];
  }
  if (most === 0) return [finding('target-unreachable', {})];
  return most === null && !interval ? [finding('target-always-met', {})] : [];
}

function modelledCapacity(fit: Fit, scenario: Scenario, target: Target): Capacity {
  const now = evaluate(fit, scenario);
  const measure = measureOf(now);
  const most = mostLoad(fit, scenario, target);
  const there = most ? { ...scenario, [measure]: most } : scenario;
  const doubts = most === 0 || !fit.stations ? undefined : doubtsAbout(fit, there, evaluate(fit, there));
  const ends = doubts?.map((pair) => pair.map((each) => mostLoad(each, {}, target) ?? Infinity));
  // Where no limit was found, some doubt may still set one.
  const [low, high] = most && ends ? combine(most, ends) : [Math.min(...(ends?.flat() ?? [])), null];
  if (!ends || low === Infinity) return { ...target, measure, most, interval: null };
  return {
    ...target,
    measure,
    most,
    interval: measure === 'users' ? [Math.floor(low), high && Math.ceil(high)] : [low, high],
  };
}
