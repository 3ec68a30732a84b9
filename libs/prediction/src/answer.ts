/** An outcome as it may be told: with its intervals, checked against its input, and no bolder than its evidence. */
import type { Fit } from '@kneepoint/estimation';
import { INTERVAL_RATIO, WELL_LOADED } from '@kneepoint/priors';
import type { Saturation, SolveOptions } from '@kneepoint/solver';
import {
  isDoubt,
  lowersConfidence,
  undermines,
  type Confidence,
  type Finding,
  type Reported,
  type VerdictFacts,
} from '@kneepoint/wording';
import { boundedSaturation } from './bounds';
import type { TriedDoubt } from './corners';
import type { Doubt } from './doubts';
import { evaluate } from './evaluate';
import { NO_INTERVALS, Uncertainty, type Intervals } from './intervals';
import { limitIntervalOf, limitOf, measureOf } from './measure';
import type { Outcome } from './outcome';
import { isCoveredByCounters } from './reserve';
import { applyScenario, type Scenario } from './scenario';

export interface Answer extends Outcome {
  findings: Finding[];
  saturation: Saturation & { confidence: Confidence };
  intervals: Intervals;
}

/** `findings` are those about the fit. Throws a ModelError for a scenario that makes no sense. */
export function answerOf(fit: Fit, scenario: Scenario, findings: readonly Finding[], options?: SolveOptions): Answer {
  return answerFrom(fit, scenario, findings, { outcome: evaluate(fit, scenario, options) });
}

/** What has been worked out of a fit. It holds whatever the fit's bounds and misfit. */
export interface Solved {
  outcome: Outcome & Reported;
  doubts?: TriedDoubt[];
}

/** The same, where the fit has been solved under this scenario already. */
export function answerFrom(
  fit: Fit,
  scenario: Scenario,
  findings: readonly Finding[],
  { outcome, doubts }: Solved,
): Answer {
  const uncertainty = fit.stations && new Uncertainty(fit, scenario, outcome, doubts);
  return judge(applyScenario(fit, scenario), outcome, uncertainty?.at(scenario, outcome) ?? NO_INTERVALS, {
    findings: [...findings, ...outcome.findings],
    doubts: uncertainty?.doubts ?? [],
  });
}

/** `fit` has the scenario applied. */
export function judge(
  fit: Fit,
  outcome: Outcome & Reported,
  intervals: Intervals,
  { findings, doubts }: { findings: readonly Finding[]; doubts: readonly TriedDoubt[] },
): Answer {
  const saturation = boundedSaturation(fit, { ...outcome, saturation: nearestIfUnfilled(fit, outcome, doubts) });
  const confidence = confidenceOf(fit, Object.assign({}, outcome, { saturation, intervals }), findings);
  return Object.assign({}, outcome, { saturation: Object.assign({}, saturation, { confidence }), intervals });
}

/**
 * Whether a station that never filled is taken for a delay can turn on one more window. Where that decides the limit
 * many times over, the nearer limit is given either way, and the answer stays steady.
 */
function nearestIfUnfilled(fit: Fit, { saturation }: Outcome, doubts: readonly TriedDoubt[]): Saturation {
  let nearest: { throughput: number; push: Doubt['pushes'][number] } | undefined;
  for (const { isWhole, pushes, totals } of doubts) {
    for (const [index, push] of isWhole ? pushes.entries() : []) {
      const throughput = totals[index]?.saturation.throughput ?? Infinity;
      if (throughput < (nearest?.throughput ?? Infinity)) nearest = { throughput, push };
    }
  }
  const isFarNearer = nearest && INTERVAL_RATIO.low * nearest.throughput < (saturation.throughput ?? 0);
  return nearest && isFarNearer ? evaluate(nearest.push(fit, 1), {}, { trusted: true }).saturation : saturation;
}

function confidenceOf(fit: Fit, answer: Outcome & { intervals: Intervals }, findings: readonly Finding[]): Confidence {
  const limit = limitOf(answer);
  if (limit === null || findings.some(undermines)) return 'low';
  // A model file does not say how sure it is.
  if (!fit.stations) return 'medium';
  const [low, high] = limitIntervalOf(answer) ?? [limit, limit];
  if (high === null || high > INTERVAL_RATIO.low * low) return 'low';

  // Far from saturation, a limit that has left no sign may come first.
  const wasWellLoaded = (fit.bounds?.sustained ?? 0) >= WELL_LOADED * (answer.saturation.throughput ?? Infinity);
  const isDoubted = findings.some(lowersConfidence);
  const isWellSeen = wasWellLoaded || isCoveredByCounters(fit, answer);
  return isWellSeen && !isDoubted && high <= INTERVAL_RATIO.high * low ? 'high' : 'medium';
}

/** The limit to plan on: headroom, rankings and alerts go by it. With low confidence it is the interval's low end. */
export function safeLimitOf(answer: Pick<Answer, 'users' | 'saturation' | 'intervals'>): number | null {
  const [low = null] = answer.saturation.confidence === 'low' ? (limitIntervalOf(answer) ?? []) : [];
  return low ?? limitOf(answer);
}

/** The load over the limit to plan on. Null where there is no limit. */
export function shareOfLimit(answer: Parameters<typeof safeLimitOf>[0] & Pick<Answer, 'arrivalRate'>): number | null {
  const limit = safeLimitOf(answer);
  return limit ? (answer[measureOf(answer)] ?? 0) / limit : null;
}

/** What a verdict needs of an answer, or of a model's solution, which has no doubts. */
export function verdictFactsOf(
  answer: Pick<Outcome, 'users' | 'arrivalRate'> & {
    saturation: VerdictFacts['saturation'] & Saturation;
    intervals?: Intervals;
  },
): VerdictFacts {
  const measure = measureOf(answer);
  return {
    measure,
    load: answer[measure] ?? 0,
    limit: limitOf(answer),
    interval: limitIntervalOf(answer),
    throughputInterval: answer.intervals?.saturationThroughput ?? null,
    saturation: answer.saturation,
  };
}

/** An answer, or a window's result, no bolder than these further findings allow. */
export function withFindings<Result extends Pick<Answer, 'saturation'>>(
  result: Result,
  findings: readonly Finding[],
): Result {
  const { confidence } = result.saturation;
  const capped = confidence === 'high' && findings.some(isDoubt) ? 'medium' : confidence;
  return { ...result, saturation: { ...result.saturation, confidence: findings.some(undermines) ? 'low' : capped } };
}

export function lowestConfidence(answers: readonly Pick<Answer, 'saturation'>[]): Confidence {
  const all = answers.map(({ saturation }) => saturation.confidence);
  return (['low', 'medium'] as const).find((each) => all.includes(each)) ?? 'high';
}
