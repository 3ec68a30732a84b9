import { levelOf, missesUsers, type Fit, type MemoryOptions } from '@kneepoint/estimation';
import type { FittedSystem } from '@kneepoint/planning';
import { applyScenario, batchJobsIn, measureOf } from '@kneepoint/prediction';
import { BEYOND_CHANCE, NOTABLE_LOAD_SHIFT } from '@kneepoint/priors';
import { finding, notesOf, type Measure } from '@kneepoint/wording';
import { analyzeHistories, type SystemAnalysis } from './analyze-histories';
import { observedLoads } from './observed-loads';
import { isCurrent } from './outlook';
import type { SystemState } from './system-state';
import { levelAt } from './trend';

export type SystemFit = FittedSystem & Pick<SystemAnalysis, 'overall' | 'current' | 'traits' | 'fitError' | 'findings'>;

/** Each state is of one trace of the system. The present load is the latest of the last. */
export function fitSystem(states: readonly SystemState[], options: MemoryOptions = {}): SystemFit {
  const histories = states.map(({ history }) => history);
  const analysis = analyzeHistories(histories, options);
  const { overall, current, loads, traits, fitError } = analysis;
  const measure = measureOf(overall.result);
  const whole = loads.filter(({ summary }) => measure === 'arrivalRate' || !missesUsers(summary));
  const levels = (whole.length > 0 ? whole : loads)
    .filter((load) => measureOf(load) === measure)
    .flatMap((load) => levelOf(load) ?? []);
  const isMixed = states.some((state) => state.measure !== measure);
  const findings = isMixed ? [...analysis.findings, finding('mixed-loads', {})] : analysis.findings;

  const fit = analysis.fit && { ...(steadyFit(states, options) ?? analysis.fit), observed: observedLoads(histories) };
  const latest = presentLoad(states, measure);
  return {
    fit: fit && latest && latest > batchJobsIn(fit) ? applyScenario(fit, { [measure]: latest }) : fit,
    overall,
    current,
    traits,
    fitError,
    findings,
    notes: notesOf(findings),
    periods: states.flatMap(({ periods }) => periods),
    seen: levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : null,
  };
}

/**
 * One trace's pooled fit is the one behind its windows' outlook, so that every verdict and every sink gives the same
 * saturation point. It will not do where memory is to be modelled otherwise.
 */
function steadyFit([only, ...others]: readonly SystemState[], { memory, jobSize }: MemoryOptions): Fit | undefined {
  const steady = others.length === 0 ? only?.steady : undefined;
  return isCurrent(steady) && steady.memory === memory && steady.jobSize === jobSize ? steady.fit : undefined;
}

/** Whether a window's rate of arrivals is too far from the trend's to be the same load. */
function hasStepped(usual: number, latest: number, seconds: number): boolean {
  const noise = Math.sqrt(Math.max(usual, latest) / seconds);
  return Math.abs(latest - usual) > Math.max(NOTABLE_LOAD_SHIFT * usual, BEYOND_CHANCE.once * noise);
}

/** Null where the fit's own load is the best that is known. */
function presentLoad(states: readonly SystemState[], measure: Measure): number | null {
  const last = states.at(-1);
  const point = last?.points.at(-1);
  if (last?.trend && point && last.measure === measure) {
    const [time, level] = point;
    // A steady arrival rate is best known from all the windows, and users from the last that saw them all.
    if (measure === 'users') return level;
    const [timeBefore = time] = last.points.at(-2) ?? [];
    const usual = levelAt(last.trend, time);
    return hasStepped(usual, level, time - timeBefore) ? level : usual;
  }
  return last && states.length > 1 ? levelOf(analyzeHistories([last.history]).overall.result) : null;
}
