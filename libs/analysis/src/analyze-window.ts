import {
  estimateTransitions,
  extentOf,
  fitObservation,
  levelOf,
  observe,
  ratio,
  successRateOf,
  type Estimation,
  type Fit,
  type FitOptions,
  type LoadEstimate,
  type Observation,
  type StationEstimate,
  type StationPerformance,
} from '@kneepoint/estimation';
import { attempt, findNamed } from '@kneepoint/model';
import {
  NO_INTERVALS,
  Uncertainty,
  evaluate,
  judge,
  measureOf,
  realize,
  withinBounds,
  type Intervals,
  type Outcome,
} from '@kneepoint/prediction';
import { UNKNOWN_SATURATION, sum, type Model, type SolveOptions } from '@kneepoint/solver';
import { skippedFindings, successPercentiles, type WindowSummary } from '@kneepoint/windows';
import { finding, notesOf, type Finding, type Note, type Reported } from '@kneepoint/wording';
import { checkAnswer, type Witnessed } from './check-answer';
import { withCounted } from './counted-result';
import { describeCalls } from './describe-calls';
import { describeClasses } from './describe-classes';
import { hiddenPools, judgeSharing } from './diagnostics/calls';
import { diagnose } from './diagnostics/diagnose';
import { observedLoadOf } from './observed-load';
import { judgeSpans } from './span-doubts';
import { atLoad, findStall } from './stalls';
import type { WindowResult } from './window-result';

const NOTHING_SURE = { confidence: 'low', secondsUntil: null } as const;

export interface WindowAnalysis {
  result: WindowResult;
  /** Both are null when the window cannot be modelled; the result's findings say why. */
  fit: Fit | null;
  model: Model | null;
  /** The result's warnings, each with what it is about. */
  notes: Note[];
}

export interface AnalysisOptions extends FitOptions {
  /** Without it, a window is checked only against itself. */
  witnessed?: Witnessed | undefined;
  /** Whether to predict percentiles, which costs more than the rest of a small window. They are by default. */
  percentiles?: boolean | undefined;
  /** The system's recent windows, which show what answers with spans. */
  recent?: readonly (WindowSummary | undefined)[] | undefined;
  /** The window's, where it has been made already. */
  observation?: Observation | undefined;
}

/** A window's figures and findings, before any interval is put to them. Intervals take dozens of solutions. */
export interface Examination {
  result: WindowResult;
  modelled?: { fit: Fit; outcome: Outcome & Reported; uncertainty(): Uncertainty };
}

/** Fits a model to one window, solves it, and sets the prediction beside what was observed. */
export function analyzeWindow(window: WindowSummary, options: AnalysisOptions = {}): WindowAnalysis {
  return analysisOf(examineWindow(window, options));
}

export function analysisOf(examination: Examination): WindowAnalysis {
  const result = judgedResult(examination);
  const { fit = null } = examination.modelled ?? {};
  const notes = notesOf(result.findings);
  result.warnings = notes.map(({ text }) => text);
  return { result, fit, model: fit && realize(fit), notes };
}

/** With its intervals, and a saturation point that is no bolder than they and the findings allow. */
function judgedResult({ result, modelled }: Examination): WindowResult {
  if (!modelled) return result;
  const { fit, outcome } = modelled;
  const uncertainty = modelled.uncertainty();
  const own = uncertainty.at({}, outcome);
  const intervals = { ...own, ...withinBounds(fit, outcome, own) };
  const answer = judge(fit, outcome, intervals, { findings: result.findings, doubts: uncertainty.doubts });
  return Object.assign(result, { intervals, saturation: Object.assign(answer.saturation, { secondsUntil: null }) });
}

export function examineWindow(window: WindowSummary, options: AnalysisOptions): Examination {
  const estimation = fitObservation(options.observation ?? observe(window), options);
  const witnessed = options.witnessed ?? witnessedWithin(window, estimation.load);
  const solving = { percentiles: options.percentiles ?? true, requestsSeen: estimation.observation.interactions };
  const { fit, outcome, findings: ofModel } = predict(estimation.fit, witnessed, solving);
  const result = withCounted(compare(window, estimation, outcome), estimation, outcome);
  let tried: Uncertainty | undefined;
  const solved = fit &&
    outcome && {
      outcome,
      uncertainty(): Uncertainty {
        tried ??= new Uncertainty(fit, {}, outcome);
        return tried;
      },
    };
  const intervals = (): Intervals => solved?.uncertainty().at({}, solved.outcome) ?? NO_INTERVALS;

  const spans = window.spans && judgeSpans(window.spans, options.recent);
  if (spans) result.spans = spans.counts;

  const sharing = judgeSharing(result, estimation, intervals);
  const diagnosed = [
    ...ofModel,
    ...sharing.findings,
    ...hiddenPools(estimation),
    ...estimation.findings,
    ...diagnose(result, window, estimation, intervals),
    ...skippedFindings(window.skipped, eventsIn(window)),
    ...(spans?.findings ?? []),
  ];
  const { bounds, findings: contradictions } = checkAnswer(result, diagnosed, witnessed, sharing.nearest);
  result.findings = [...diagnosed, ...contradictions];
  if (!solved) return { result };

  const observed = observedLoadOf(window, estimation.load, result.observed.percentiles);
  const bounded = Object.assign({}, fit, { bounds }, observed && { observed: [observed] });
  return { result, modelled: { fit: bounded, ...solved } };
}

function eventsIn({ responses, stations }: WindowSummary): number {
  return responses.count + sum(stations, ({ stays }) => stays.count);
}

function witnessedWithin(window: WindowSummary, load: LoadEstimate): Witnessed {
  const measure = measureOf(load);
  const paces = atLoad(window.detail?.paces, levelOf(load) ?? 0);
  const stall = findStall(paces, paces, measure);
  return { stall: stall && { ...stall, measure } };
}

function predict(
  fit: Estimation['fit'],
  { silent = [] }: Witnessed,
  options: SolveOptions,
): { fit?: Fit; outcome?: Outcome & Reported; findings: Finding[] } {
  if (silent.length > 0) return { findings: [finding('stations-silent', { stations: silent })] };
  if ('obstacle' in fit) return { findings: [fit.obstacle] };
  const { value: outcome, problem = '' } = attempt(() => evaluate(fit, {}, options));
  if (!outcome) return { findings: [finding('model-refused', { problem })] };
  return { fit, outcome, findings: outcome.findings };
}

/** The figures alone, before any is doubted. */
function compare(window: WindowSummary, estimation: Estimation, outcome: Outcome | undefined): WindowResult {
  const { system, start, end, skipped } = window;
  const { duration, interactions, failures, responseTime } = extentOf(window);
  const { load, estimates } = estimation;
  const isRateKnown = interactions > 0 || load.users !== null || estimation.observation.counted?.hasRate;
  return {
    system,
    start,
    end,
    duration,
    // Counters that straddle two windows are shared between them.
    interactions: Math.round(interactions),
    failures: Math.round(failures),
    failureTime: window.detail?.failures?.responses.mean ?? null,
    ...load,
    arrivalRate: successRateOf(load, { interactions, failures }),
    observed: {
      responseTime,
      // With nobody in sight, the trace may simply lack its terminal events.
      throughput: isRateKnown ? ratio(interactions - failures, duration) : null,
      percentiles: successPercentiles(window.detail),
    },
    predicted: {
      responseTime: outcome?.responseTime ?? null,
      throughput: outcome?.throughput ?? null,
    },
    percentiles: outcome?.percentiles ?? null,
    saturation: Object.assign({}, outcome?.saturation ?? UNKNOWN_SATURATION, NOTHING_SURE),
    intervals: NO_INTERVALS,
    stations: estimates.map((estimate) => Object.assign({}, estimate, { predicted: predictedAt(estimate, outcome) })),
    classes: describeClasses(window, estimation, outcome),
    transitions: estimateTransitions(window),
    ...describeCalls(window, estimation),
    ...(outcome?.memoryModel && { memoryModel: outcome.memoryModel }),
    skipped,
    findings: [],
    warnings: [],
  };
}

function predictedAt({ name, serviceTime }: StationEstimate, outcome: Outcome | undefined): StationPerformance {
  // A station that takes no time is left out of the model, and its share of everything is known to be nil.
  const absent = outcome && serviceTime !== null ? 0 : null;
  const { utilization, queueLength, residenceTime } = findNamed(outcome?.stations ?? [], name) ?? {
    utilization: absent,
    queueLength: absent,
    residenceTime: absent,
  };
  return { utilization, queueLength, residenceTime };
}
