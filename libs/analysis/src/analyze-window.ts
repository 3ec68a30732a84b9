import {
  estimateTransitions,
  fitWindow,
  ratio,
  type Fit,
  type FitOptions,
  type StationEstimate,
  type StationPerformance,
} from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { NO_INTERVALS, evaluate, intervalsOf, realize, type Outcome } from '@kneepoint/prediction';
import { UNKNOWN_SATURATION, type Model } from '@kneepoint/solver';
import { skippedFindings, type WindowSummary } from '@kneepoint/windows';
import { warningOf, type Note } from '@kneepoint/wording';
import { describeClasses } from './describe-classes';
import { diagnose } from './diagnostics/diagnose';
import { notesAbout } from './diagnostics/note';
import type { WindowResult } from './window-result';

export interface WindowAnalysis {
  result: WindowResult;
  /** Both are null when the window cannot be modelled; the result's warnings say why. */
  fit: Fit | null;
  model: Model | null;
  /** The result's warnings, each with what it is about. */
  notes: Note[];
}

/** Fits a model to one window, solves it, and sets the prediction beside what was observed. */
export function analyzeWindow(window: WindowSummary, options?: FitOptions): WindowAnalysis {
  const { system, start, end, duration, responses, skipped } = window;
  const fitted = fitWindow(window, options);
  const { load, estimates } = fitted;
  const { fit, outcome, warnings } = predict(fitted.fit);

  const result: WindowResult = {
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
    },
    predicted: { responseTime: outcome?.responseTime ?? null, throughput: outcome?.throughput ?? null },
    saturation: Object.assign({}, outcome?.saturation ?? UNKNOWN_SATURATION, { secondsUntil: null }),
    intervals: fit && outcome ? intervalsOf(fit, {}, outcome) : NO_INTERVALS,
    stations: estimates.map((estimate) => Object.assign({}, estimate, { predicted: predictedAt(estimate, outcome) })),
    classes: describeClasses(window, fitted, outcome),
    transitions: estimateTransitions(window),
    ...(outcome?.memoryModel && { memoryModel: outcome.memoryModel }),
    skipped,
    warnings: [],
  };
  const notes = [
    ...notesAbout('saturation', ...warnings),
    ...notesAbout('load', ...fitted.warnings),
    ...diagnose(result, window, fitted.traits),
    ...notesAbout('data', ...skippedFindings(skipped).map(warningOf)),
  ];
  result.warnings = notes.map(({ text }) => text);
  return { result, fit, model: fit && realize(fit), notes };
}

function predict(fit: Fit | { obstacle: string }): { fit: Fit | null; outcome?: Outcome; warnings: string[] } {
  if ('obstacle' in fit) return { fit: null, warnings: [`No prediction: ${fit.obstacle}.`] };
  const { value: outcome, problem = '' } = attempt(() => evaluate(fit));
  return outcome
    ? { fit, outcome, warnings: outcome.warnings }
    : predict({ obstacle: `the fitted model is refused (${problem})` });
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
