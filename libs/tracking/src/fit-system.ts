import { analyzeWindow } from '@kneepoint/analysis';
import { levelOf, missesUsers, type Fit, type MemoryOptions } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import type { FittedSystem } from '@kneepoint/planning';
import { answerOf, applyScenario, batchJobsIn, measureOf } from '@kneepoint/prediction';
import { BEYOND_CHANCE, NOTABLE_LOAD_SHIFT } from '@kneepoint/priors';
import { finding, notesOf, type Finding, type Measure, type Score, type TrackRecord } from '@kneepoint/wording';
import { analyzeHistories, type SystemAnalysis } from './analyze-histories';
import { joinCycles } from './cycles/cycles';
import type { Cycled } from './cycles/peak-at';
import { foresee, type Foresight } from './foresight';
import { observedLoads } from './observed-loads';
import { isCurrent, limitsOf, type Limits } from './outlook';
import { isSolid, pooled } from './pools';
import type { SystemState, TrackingOptions } from './system-state';
import { recordOf, scoreAgainst, scoresIn } from './track-record';
import { levelAt } from './trend';

/** What the history says of the time to come. With it, a fit will do for `peakAt`. */
export interface Foreseen extends Cycled {
  foresight: Omit<Foresight, 'findings'>;
  record: TrackRecord | null;
}

export type SystemFit = FittedSystem &
  Foreseen &
  Pick<SystemAnalysis, 'overall' | 'current' | 'traits' | 'fitError' | 'findings'>;

/** Each state is of one trace of the system. The present load is the latest peak, or else the latest load of the last. */
export function fitSystem(states: readonly SystemState[], options: TrackingOptions = {}): SystemFit {
  const histories = states.map(({ history }) => history);
  const analysis = analyzeHistories(histories, options);
  const { overall, current, loads, traits, fitError } = analysis;
  const measure = measureOf(overall.result);
  const whole = loads.filter(({ summary }) => measure === 'arrivalRate' || !missesUsers(summary));
  const levels = (whole.length > 0 ? whole : loads)
    .filter((load) => measureOf(load) === measure)
    .flatMap((load) => levelOf(load) ?? []);
  const isMixed = states.some((state) => state.measure !== measure);

  const steady = steadyFit(states, options);
  const fit = analysis.fit && { ...(steady ?? analysis.fit), observed: observedLoads(histories) };
  const cycles = joinCycles(
    states.map((state) => state.cycles),
    measure,
  );
  const last = states.at(-1);
  const isOneView = steady !== undefined || !cycles?.byMeasure[measure]?.pattern;
  const limits = isOneView ? viewedLimits(last) : fit && ownLimits(fit, analysis.findings);
  // A trend belongs with the trace whose end the cycles have for the present.
  const trend = cycles?.latest === last?.cycles?.latest ? last?.trend : undefined;
  const { findings: ofHistory, ...foresight } = foresee(
    { cycles, measure: last?.measure ?? measure, trend },
    fit && limits ? { ...limits, fit, mostForTarget: undefined } : undefined,
    options,
  );
  const findings = [...analysis.findings, ...(isMixed ? [finding('mixed-loads', {})] : []), ...ofHistory];
  const peak = foresight.outlook.peak?.load ?? 0;
  const latest = Math.max(peak, presentLoad(states, measure) ?? 0);
  return {
    fit: fit && latest && latest > batchJobsIn(fit) ? applyScenario(fit, { [measure]: latest }) : fit,
    overall,
    current,
    traits,
    fitError,
    findings,
    notes: notesOf(findings),
    periods: states.flatMap(({ periods }) => periods),
    seen: levels.length > 0 ? [Math.min(...levels), Math.max(peak, ...levels)] : null,
    measure,
    cycles,
    foresight,
    record: recordOf([...states.flatMap(({ trials }) => scoresIn(trials)), ...scoresAcross(states)]),
  };
}

function viewedLimits(state: SystemState | undefined): Limits | undefined {
  return isCurrent(state?.steady) ? state.steady.outlook : undefined;
}

function ownLimits(fit: Fit, findings: readonly Finding[]): Limits | undefined {
  return attempt(() => limitsOf(answerOf(fit, {}, findings))).value;
}

/** A trace at a heavier load puts to the test the model of the heaviest before it. */
function scoresAcross(states: readonly SystemState[]): Score[] {
  return states.slice(1).flatMap(({ history, measure }, index) => {
    const earlier = states.slice(0, index + 1).filter((state) => state.measure === measure);
    const [model] = earlier
      .flatMap(({ trials }) => trials?.models.at(-1) ?? [])
      .sort((left, right) => right.seen - left.seen);
    const summary = history.loads
      .toSorted((left, right) => right.level - left.level)
      .map(({ pool }) => pooled(pool))
      .find(isSolid);
    if (!model || !summary) return [];
    const { result } = analyzeWindow(summary, { traits: history.traits, percentiles: false });
    return scoreAgainst(model, result) ?? [];
  });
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
