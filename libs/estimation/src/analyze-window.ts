import { ModelError, UNKNOWN_SATURATION, solve, type Model, type Solution } from '@kneepoint/solver';
import { describeSkipped, type WindowSummary } from '@kneepoint/windows';
import { ratio } from './arithmetic';
import { diagnose } from './diagnostics';
import { estimateStation, type StationEstimate } from './estimate-station';
import { estimateTransitions } from './estimate-transitions';
import { estimateUsers } from './estimate-users';
import { fitModel } from './fit-model';
import type { StationPerformance, WindowResult } from './window-result';

export interface WindowAnalysis {
  result: WindowResult;
  /** Null when the window cannot be modelled; the result's warnings say why. */
  model: Model | null;
}

/** Fits a model to one window, solves it, and sets the prediction beside what was observed. */
export function analyzeWindow(window: WindowSummary): WindowAnalysis {
  const { system, start, end, duration, responses, skipped } = window;
  const notes: string[] = [];
  const population = estimateUsers(window, notes);
  const estimates = window.stations.map((station) => estimateStation(station, window));
  const { model, solution, warnings } = predict(fitModel(window, population, estimates));

  const result: WindowResult = {
    system,
    start,
    end,
    duration,
    interactions: responses.count,
    ...population,
    observed: {
      responseTime: responses.count > 0 ? responses.mean : null,
      // With nobody in sight, the trace may simply lack its terminal events.
      throughput: responses.count > 0 || population.users !== null ? ratio(responses.count, duration) : null,
    },
    predicted: { responseTime: solution?.responseTime ?? null, throughput: solution?.throughput ?? null },
    saturation: { ...(solution?.saturation ?? UNKNOWN_SATURATION), secondsUntil: null },
    stations: estimates.map((estimate) => ({ ...estimate, predicted: predictedAt(estimate, solution) })),
    transitions: estimateTransitions(window),
    skipped,
    warnings,
  };
  warnings.push(...notes, ...diagnose(result, window), ...describeSkipped(skipped));
  return { result, model };
}

function predict(fit: Model | { obstacle: string }): { model: Model | null; solution?: Solution; warnings: string[] } {
  if ('obstacle' in fit) return { model: null, warnings: [`No prediction: ${fit.obstacle}.`] };
  try {
    const solution = solve(fit);
    return { model: fit, solution, warnings: [...solution.warnings] };
  } catch (error) {
    if (error instanceof ModelError) return predict({ obstacle: `the fitted model is refused (${error.message})` });
    throw error;
  }
}

function predictedAt({ name, serviceTime }: StationEstimate, solution: Solution | undefined): StationPerformance {
  // A station that takes no time is left out of the model, and its share of everything is known to be nil.
  const absent = solution && serviceTime !== null ? 0 : null;
  const station = solution?.stations.find((each) => each.name === name);
  return {
    utilization: station?.utilization ?? absent,
    queueLength: station?.queueLength ?? absent,
    residenceTime: station?.residenceTime ?? absent,
  };
}
