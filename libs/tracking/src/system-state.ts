/**
 * Follows one system from window to window. A track is plain data, never changed in place, and a function of the
 * windows alone, so a live predictor and a replay agree, and a forecast cannot see the window that it is for.
 */
import { analyzeWindow, type WindowAnalysis, type WindowResult } from '@kneepoint/analysis';
import { fitWindow, levelOf, missesUsers, type Fit, type MemoryOptions } from '@kneepoint/estimation';
import type { Performance } from '@kneepoint/analysis';
import { attempt } from '@kneepoint/model';
import {
  addToPeriods,
  envelopeOf,
  loadVectors,
  mostLoad,
  rankUpgrades,
  type Envelope,
  type Period,
  type Target,
  type Upgrade,
  type UserLoad,
} from '@kneepoint/planning';
import { evaluate, evaluateTotals, limitOf, measureOf } from '@kneepoint/prediction';
import type { WindowSummary } from '@kneepoint/windows';
import type { Measure } from '@kneepoint/wording';
import { pooled, remember, type WindowHistory } from './history';
import { MOST_POINTS, levelAt, secondsUntil, trendOf, type LoadPoint, type Trend } from './trend';

export const DEFAULT_HORIZON = 86_400;

const [UPGRADES_A_WINDOW, USERS_A_WINDOW] = [3, 3];
const NEGLIGIBLE_UNDERCOUNT = 0.002;

export interface TrackingOptions extends MemoryOptions {
  target?: Target | undefined;
  /** In seconds: saturation further off than this is not foreseen. */
  horizon?: number | undefined;
}

/** What the recent windows say together, which is far steadier than any one of them. */
export interface Outlook {
  measure: Measure;
  /** The saturation point, and the most load that meets the target if there is one. */
  limit: number | null;
  mostForTarget: number | null;
  upgrades: Upgrade[];
  envelope: Envelope | null;
}

export interface SystemState {
  history: WindowHistory;
  periods: Period[];
  points: LoadPoint[];
  measure: Measure;
  trend: Trend | undefined;
  steady: { fit: Fit; outlook: Outlook } | undefined;
}

export interface PlannedResult extends WindowResult {
  /** `perSecond` is in users, or arrivals a second; null without a significant trend. */
  trend: { perSecond: number | null; horizon: number };
  /** Made from earlier windows only, the load included. */
  forecast: (Performance & { load: number }) | null;
  outlook: Outlook | null;
  heaviestUsers: Pick<UserLoad, 'job' | 'load'>[];
}

export interface PlannedWindow extends WindowAnalysis {
  result: PlannedResult;
}

export function advance(
  earlier: SystemState | undefined,
  window: WindowSummary,
  options: TrackingOptions = {},
): { track: SystemState; analysis: PlannedWindow } {
  const { horizon = DEFAULT_HORIZON } = options;
  const history = remember(earlier?.history, window);
  const analysis = analyzeWindow(window, { ...options, traits: history.traits });
  const { result, fit } = analysis;
  const isSameSystem = history.recent[0].start < window.start || history.recent.length > 1;
  const kept = isSameSystem ? (earlier?.periods ?? []) : [];
  const periods = fit ? addToPeriods(kept, fit, result.interactions) : kept;

  const level = levelOf(result);
  const measure = level === null ? (earlier?.measure ?? 'users') : measureOf(result);
  const middle = window.detail?.timing.covered.mean ?? (window.start + window.end) / 2;
  const before = measure === earlier?.measure ? earlier.points : [];
  const points =
    level !== null && showsWholeLoad(window, measure, history)
      ? before.slice(1 - MOST_POINTS).concat([[middle, level]])
      : before;
  const trend = points === earlier?.points ? earlier.trend : trendOf(points);

  const steady = (history.unlearnt > 0 && earlier?.steady) || steadyView(history, periods, options);
  const limit = steady?.outlook.measure === measure ? steady.outlook.limit : null;
  const now = middle + window.duration / 2;
  result.saturation.secondsUntil = trend && limit ? secondsUntil(trend, limit, now, horizon) : null;
  const planned: PlannedResult = Object.assign(result, {
    trend: { perSecond: trend?.slope || null, horizon },
    forecast: earlier ? forecastFrom(earlier, middle) : null,
    outlook: steady?.outlook ?? null,
    heaviestUsers: loadVectors(window, history.traits, USERS_A_WINDOW).map(({ job, load }) => ({ job, load })),
  });
  return { track: { history, periods, points, measure, trend, steady }, analysis: { ...analysis, result: planned } };
}

/** Users are undercounted near a trace's ends, which would pass for a ramp; a sliver of a window gives a wild rate. */
function showsWholeLoad(window: WindowSummary, measure: Measure, { recent }: WindowHistory): boolean {
  if (measure === 'arrivalRate') return window.duration >= (window.end - window.start) / 2;
  return !missesUsers({ ...window, thinks: recent[0].thinks }, NEGLIGIBLE_UNDERCOUNT);
}

function steadyView(
  history: WindowHistory,
  periods: readonly Period[],
  options: TrackingOptions,
): SystemState['steady'] {
  const { fit } = fitWindow(pooled(history.recent), { ...options, traits: history.traits });
  if ('obstacle' in fit) return undefined;
  return attempt(() => {
    const [outcome, { target }] = [evaluate(fit), options];
    const outlook = {
      measure: measureOf(outcome),
      limit: limitOf(outcome),
      mostForTarget: target ? mostLoad(fit, {}, target) : null,
      upgrades: rankUpgrades(fit, {}, target).slice(0, UPGRADES_A_WINDOW),
      envelope: envelopeOf(fit, {}, periods),
    };
    return { fit, outlook };
  }).value;
}

function forecastFrom({ steady, trend, measure }: SystemState, time: number): PlannedResult['forecast'] {
  const load = trend && levelAt(trend, time);
  if (!load || load <= 0 || steady?.outlook.measure !== measure) return null;
  const outcome = attempt(() => evaluateTotals(steady.fit, { [measure]: load })).value;
  return outcome ? { load, responseTime: outcome.responseTime, throughput: outcome.throughput } : null;
}
