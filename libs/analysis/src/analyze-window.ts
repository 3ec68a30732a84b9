import {
  estimateTransitions,
  fitObservation,
  observe,
  ratio,
  type Estimation,
  type Fit,
  type FitOptions,
  type StationEstimate,
  type StationPerformance,
} from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { NO_INTERVALS, evaluate, intervalsOf, realize, type Outcome } from '@kneepoint/prediction';
import { UNKNOWN_SATURATION, type Model } from '@kneepoint/solver';
import { observedPercentiles, skippedFindings, type WindowSummary } from '@kneepoint/windows';
import { finding, notesOf, type Finding, type Note } from '@kneepoint/wording';
import { withCounted } from './counted-result';
import { describeClasses } from './describe-classes';
import { diagnose } from './diagnostics/diagnose';
import { observedLoadOf } from './observed-load';
import type { WindowResult } from './window-result';

export interface AnalysisOptions extends FitOptions {
  /** Whether to predict percentiles, which costs more than the rest of a small window. They are by default. */
  percentiles?: boolean | undefined;
}

export interface WindowAnalysis {
  result: WindowResult;
  /** Both are null when the window cannot be modelled; the result's findings say why. */
  fit: Fit | null;
  model: Model | null;
  /** The result's warnings, each with what it is about. */
  notes: Note[];
}

/** Fits a model to one window, solves it, and sets the prediction beside what was observed. */
export function analyzeWindow(window: WindowSummary, options?: AnalysisOptions): WindowAnalysis {
  const { system, start, end, duration, responses, skipped } = window;
  const estimation = fitObservation(observe(window), options);
  const { load, estimates } = estimation;
  const { fit, outcome, findings } = predict(estimation.fit, options?.percentiles ?? true);
  const observedLoad = observedLoadOf(window, load);
  if (fit && observedLoad) fit.observed = [observedLoad];

  const ofEvents: WindowResult = {
    system,
    start,
    end,
    duration,
    interactions: responses.count,
    ...load,
    observed: {
      responseTime: responses.count > 0 ? responses.mean : null,
      // With nobody in sight, the trace may simply lack its terminal events.
      throughput: responses.count > 0 || load.users !== null ? ratio(responses.count, duration) : null,
      percentiles: observedLoad ? observedLoad.percentiles : observedPercentiles(window.detail?.classes),
    },
    predicted: {
      responseTime: outcome?.responseTime ?? null,
      throughput: outcome?.throughput ?? null,
      percentiles: outcome?.percentiles ?? null,
    },
    saturation: Object.assign({}, outcome?.saturation ?? UNKNOWN_SATURATION, { secondsUntil: null }),
    intervals: fit && outcome ? intervalsOf(fit, {}, outcome) : NO_INTERVALS,
    stations: estimates.map((estimate) => Object.assign({}, estimate, { predicted: predictedAt(estimate, outcome) })),
    classes: describeClasses(window, estimation, outcome),
    transitions: estimateTransitions(window),
    ...(outcome?.memoryModel && { memoryModel: outcome.memoryModel }),
    skipped,
    findings: [],
    warnings: [],
  };
  const result = withCounted(ofEvents, estimation, outcome);
  result.findings = [
    ...findings,
    ...estimation.findings,
    ...diagnose(result, window, estimation),
    ...skippedFindings(skipped),
  ];
  const notes = notesOf(result.findings);
  result.warnings = notes.map(({ text }) => text);
  return { result, fit, model: fit && realize(fit), notes };
}

function predict(
  fit: Estimation['fit'],
  percentiles: boolean,
): { fit: Fit | null; outcome?: Outcome; findings: Finding[] } {
  if ('obstacle' in fit) return { fit: null, findings: [fit.obstacle] };
  const { value: outcome, problem = '' } = attempt(() => evaluate(fit, {}, { percentiles }));
  if (!outcome) return { fit: null, findings: [finding('model-refused', { problem })] };
  return { fit, outcome, findings: outcome.findings };
}

function predictedAt({ name, serviceTime }: StationEstimate, outcome: Outcome | undefined): StationPerformance {
  // A station that takes no time is left out of the model, and its share of everything is known to be nil.
  const absent = outcome && serviceTime !== null ? 0 : null;
  const { utilization, queueLength, residenceTime } = outcome?.stations.find((each) => each.name === name) ?? {
    utilization: absent,
    queueLength: absent,
    residenceTime: absent,
  };
  return { utilization, queueLength, residenceTime };
}
