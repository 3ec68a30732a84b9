/**
 * A target is never called met at a load where the input missed it. What was observed only bounds the answer: it
 * corrects no prediction.
 */
import type { Fit, ObservedLoad } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { evaluate, type Scenario } from '@kneepoint/prediction';
import { SHORT_OF_MISSED, TELLING_IMPROVEMENT } from '@kneepoint/priors';
import type { Measure } from '@kneepoint/wording';
import type { Target } from './target';

/** The lightest load at which the input missed a target. */
export interface Miss {
  load: number;
  /** The mean, or the percentile, that was observed there. */
  observedSeconds: number;
  /** The heaviest lighter load that was seen to meet it; 0 if none was. */
  metAt: number;
}

function observedFor({ responseTime, percentiles }: ObservedLoad, { percentile }: Target): number | undefined {
  return percentile === undefined ? responseTime : percentiles?.[`p${percentile}`];
}

/** A miss stands under a what-if unless the model says that the change helps at that load. */
export function findMiss(fit: Fit, scenario: Scenario, target: Target, measure: Measure): Miss | null {
  const seen = (fit.observed ?? [])
    .filter((each) => each.measure === measure)
    .sort((left, right) => left.load - right.load);
  let metAt = 0;
  for (const each of seen) {
    const observedSeconds = observedFor(each, target);
    if (observedSeconds === undefined) continue;
    const isMissed = observedSeconds > target.seconds;
    if (isMissed && each.hasStalled) return { load: each.load, observedSeconds, metAt: 0 };
    if (isMissed && !improves(fit, scenario, each)) return { load: each.load, observedSeconds, metAt };
    if (!isMissed && !each.hasStalled) metAt = each.load;
  }
  return null;
}

function improves(fit: Fit, scenario: Scenario, { measure, load }: ObservedLoad): boolean {
  const responseUnder = (change: Scenario): number =>
    attempt(() => evaluate(fit, { ...change, [measure]: load })).value?.responseTime ?? Infinity;
  return responseUnder(scenario) < (1 - TELLING_IMPROVEMENT) * responseUnder({});
}

/** The most load that may be said to meet the target, given the model's `most`, which is null if it sets no limit. */
export function shortOf(miss: Miss | null, most: number | null, measure: Measure): number | null {
  if (!miss) return most;
  const bound = measure === 'users' ? Math.max(0, Math.round(miss.load) - 1) : SHORT_OF_MISSED * miss.load;
  return Math.min(most ?? Infinity, bound);
}
