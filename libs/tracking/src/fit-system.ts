import { notesAbout } from '@kneepoint/analysis';
import { levelOf, missesUsers, type MemoryOptions } from '@kneepoint/estimation';
import type { FittedSystem } from '@kneepoint/planning';
import { applyScenario, batchJobsIn, measureOf } from '@kneepoint/prediction';
import type { Measure } from '@kneepoint/wording';
import { analyzeHistories, type SystemAnalysis } from './analyze-histories';
import type { SystemState } from './system-state';
import { levelAt } from './trend';

/** Each track is of one trace of the system. The present load is the latest of the last. */
export function fitSystem(
  tracks: readonly SystemState[],
  options: MemoryOptions = {},
): FittedSystem & Pick<SystemAnalysis, 'overall' | 'current' | 'traits' | 'fitError'> {
  const { fit, overall, current, loads, notes, traits, fitError } = analyzeHistories(
    tracks.map(({ history }) => history),
    options,
  );
  const measure = measureOf(overall.result);
  const whole = loads.filter(({ summary }) => measure === 'arrivalRate' || !missesUsers(summary));
  const levels = (whole.length > 0 ? whole : loads).flatMap((load) =>
    measureOf(load) === measure ? (levelOf(load) ?? []) : [],
  );
  const latest = presentLoad(tracks, measure);
  const isMixed = tracks.some((track) => track.measure !== measure);
  return {
    fit: fit && latest && latest > batchJobsIn(fit) ? applyScenario(fit, { [measure]: latest }) : fit,
    overall,
    current,
    traits,
    fitError,
    notes: [
      ...notes,
      ...notesAbout(
        'load',
        isMixed
          ? 'Some of these traces have sessions and some have none, so they may not be of one system.'
          : undefined,
      ),
    ],
    periods: tracks.flatMap(({ periods }) => periods),
    seen: levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : null,
  };
}

/** Null where the fit's own load is the best that is known. */
function presentLoad(tracks: readonly SystemState[], measure: Measure): number | null {
  const last = tracks.at(-1);
  const point = last?.points.at(-1);
  if (last?.trend && point && last.measure === measure) {
    // A steady arrival rate is best known from all the windows, and users from the last that saw them all.
    return measure === 'users' ? point[1] : levelAt(last.trend, point[0]);
  }
  return last && tracks.length > 1 ? levelOf(analyzeHistories([last.history]).overall.result) : null;
}
