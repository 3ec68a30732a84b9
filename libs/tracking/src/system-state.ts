/**
 * Follows one system from window to window. Its state is plain data, never changed in place, and a function of the
 * windows alone, so a live predictor and a replay agree, and a forecast cannot see the window that it is for.
 */
import { analyzeWindow, type Performance, type WindowAnalysis, type WindowResult } from '@kneepoint/analysis';
import { estimateLoad, extentOf, levelOf, missesUsers, observe, ratio, type Fit } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { addToPeriods, loadVectors, type Period, type UserLoad } from '@kneepoint/planning';
import { measureOf, totalsAtLoads } from '@kneepoint/prediction';
import { BEYOND_CHANCE, FEWEST_INTERACTIONS, UNDERCOUNT } from '@kneepoint/priors';
import type { WindowSummary } from '@kneepoint/windows';
import {
  notesOf,
  type FindingCode,
  type Interval,
  type Measure,
  type PeakOutlook,
  type TrackRecord,
} from '@kneepoint/wording';
import { wallTime } from './cycles/clock';
import { addToCycles, cyclesFrom, stretchesOf, workIn, type Cycles } from './cycles/cycles';
import type { Stretch } from './cycles/diary';
import { isQuiet } from './cycles/latest-peak';
import { weeksAhead, type WeekAhead } from './cycles/peak-at';
import { DEFAULT_HORIZON, foresee, type ForesightOptions } from './foresight';
import { remember, type WindowHistory } from './history';
import { offeredRate } from './measured-curve';
import { checkedOutlook } from './observed-loads';
import { isCurrent, steadyView, type EarlierView, type Outlook, type OutlookOptions, type SteadyView } from './outlook';
import { nextSizing, type KeptSizing, type PresentSizing, type SizingTracking } from './present-sizing';
import { witnessedIn } from './service-record';
import { addToTrials, recordOf, scoresIn, type Trials } from './track-record';
import { MOST_POINTS, levelAt, trendOf, type LoadPoint, type Trend } from './trend';

const USERS_A_WINDOW = 3;

const ALARMING: ReadonlySet<FindingCode> = new Set(['stalled', 'collapsed', 'stations-silent']);

export interface TrackingOptions extends OutlookOptions, ForesightOptions, SizingTracking {
  /** Whose clock the load keeps, such as Europe/Berlin. Without it, UTC's. */
  zone?: string | undefined;
}

export interface SystemState {
  history: WindowHistory;
  periods: Period[];
  points: LoadPoint[];
  measure: Measure;
  trend: Trend | undefined;
  steady: SteadyView | EarlierView | undefined;
  /** These two are absent from what the first release stored, and begun with the next window. */
  cycles?: Cycles | undefined;
  trials?: Trials | undefined;
  /** Only with a target. */
  sized?: KeptSizing | undefined;
}

export interface PlannedResult extends WindowResult {
  /** `perSecond` is in users, or arrivals a second; null without a significant trend. */
  trend: { perSecond: number | null; horizon: number };
  /** Made from earlier windows only, the load included. */
  forecast: (Performance & { load: number }) | null;
  outlook: (Outlook & PeakOutlook & { record: TrackRecord | null; sizing: PresentSizing | null }) | null;
  intervals: WindowResult['intervals'] & { secondsUntil: Interval | null };
  heaviestUsers: Pick<UserLoad, 'job' | 'load'>[];
}

export interface PlannedWindow extends WindowAnalysis {
  result: PlannedResult;
  /** The peaks of the weeks to come. Empty while the history is too short. */
  ahead?: WeekAhead[];
}

export function advance(
  earlier: SystemState | undefined,
  window: WindowSummary,
  options: TrackingOptions = {},
): { state: SystemState; analysis: PlannedWindow } {
  const { horizon = DEFAULT_HORIZON, zone } = options;
  const observation = observe(window);
  const history = remember(earlier?.history, window, undefined, observation);
  const percentiles = extentOf(window).interactions >= FEWEST_INTERACTIONS.forPercentiles;

  const witnessed = history.record && witnessedIn(history.record, window, estimateLoad(observation));
  const { traits } = history;
  const learnt = { traits, witnessed, percentiles, observation, recent: earlier?.history.recent };
  const analysis = analyzeWindow(window, Object.assign({}, options, learnt));

  const { result, fit } = analysis;
  const [newer, older] = history.recent;
  const isSameSystem = newer.start < window.start || older !== undefined;
  const kept = isSameSystem ? (earlier?.periods ?? []) : [];
  const periods = fit ? addToPeriods(kept, fit, result.interactions) : kept;

  const level = offeredLevel(result, window);
  const measure =
    level === null ? (earlier?.measure ?? (window.counters ? 'arrivalRate' : 'users')) : measureOf(result);
  const middle = window.detail?.timing.covered.mean ?? (window.start + window.end) / 2;
  const before = measure === earlier?.measure ? earlier.points : [];
  const whole = showsWholeLoad(window, measure, history) ? level : null;
  const points = whole === null ? before : before.slice(1 - MOST_POINTS).concat([[middle, whole]]);
  const trend = points === earlier?.points ? earlier.trend : trendOf(points);

  // The diary weighs each rate by its seconds, so a sliver does it no harm.
  const stretches = stretchesOf(window, measure, (measure === 'arrivalRate' ? level : whole) ?? NaN);
  const known = earlier && (earlier.cycles ?? cyclesFrom(earlier.points, earlier.measure, zone));
  const cycles = addToCycles(known, { measure, stretches, work: workIn(result) }, zone);
  const changed = history.changed === earlier?.history.changed ? undefined : history.changed;
  const isOffPeak = !history.changed && isQuietHour(cycles, earlier?.steady, stretches);
  const steady = nextSteadyView(earlier?.steady, { history, periods }, { window, result, isOffPeak }, options);
  const trials = addToTrials(earlier?.trials, { result, measure, level: whole, stretches, changed, steady });
  const state = { history, periods, points, measure, trend, steady, cycles, trials };

  const checked = steady && checkedOutlook(steady, history, options.target);
  const foresight = foresee(state, checked && { fit: steady.fit, ...checked.outlook }, options);
  const isLast = window.untilTraceEnd !== null && window.untilTraceEnd <= 0;
  const present = {
    peak: foresight.outlook.peak?.load,
    level: checked?.outlook.measure === measure ? whole : null,
    time: window.end,
    isLast,
  };
  const sized = checked && nextSizing(earlier?.sized, { ...present, ...checked, fit: steady.fit }, options);
  const added = [...(checked?.findings ?? []), ...foresight.findings];
  const notes = [...analysis.notes, ...notesOf(added)];
  result.saturation.secondsUntil = foresight.secondsUntil;
  const planned: PlannedResult = Object.assign(result, {
    intervals: Object.assign({}, result.intervals, { secondsUntil: foresight.interval }),
    findings: [...result.findings, ...added],
    warnings: notes.map(({ text }) => text),
    trend: { perSecond: trend?.slope || null, horizon },
    forecast: earlier ? forecastFrom(earlier, middle) : null,
    outlook: checked
      ? Object.assign({}, checked.outlook, foresight.outlook, {
          record: recordOf(scoresIn(trials)),
          sizing: sized?.sizing ?? null,
        })
      : null,
    heaviestUsers: loadVectors(window, traits, USERS_A_WINDOW, observation).map(({ job, load }) => ({ job, load })),
  });
  return {
    state: sized ? { ...state, sized } : state,
    analysis: { result: planned, fit, model: analysis.model, notes, ahead: weeksAhead(state) },
  };
}

/** Users are undercounted near a trace's ends, which would pass for a ramp; a sliver of a window gives a wild rate. */
function showsWholeLoad(window: WindowSummary, measure: Measure, { recent: [newer, older] }: WindowHistory): boolean {
  if (measure === 'arrivalRate') return extentOf(window).duration >= (window.end - window.start) / 2;
  // A new generation may have begun with a sliver, in which nobody was seen to think.
  const thinks = older && older.thinks.count > newer.thinks.count ? older.thinks : newer.thinks;
  return !missesUsers({ ...window, thinks }, UNDERCOUNT.negligible);
}

/** While a backlog builds or drains, the load is what was offered, not what was served. */
function offeredLevel(result: WindowResult, window: WindowSummary): number | null {
  const { users, interactions, failures, duration } = result;
  const backlog = offeredRate(window) * duration - interactions;
  const isMoving = users === null && Math.abs(backlog) > BEYOND_CHANCE.once * Math.sqrt(Math.max(1, interactions));
  return isMoving ? offeredRate(window) * (1 - (ratio(failures, interactions) ?? 0)) : levelOf(result);
}

function isQuietHour(cycles: Cycles, steady: SystemState['steady'], stretches: readonly Stretch[]): boolean {
  const cycle = steady && cycles.byMeasure[steady.outlook.measure];
  const highest = Math.max(...stretches.map(({ load }) => load || 0));
  return cycle !== undefined && isQuiet(cycle, wallTime(cycles.latest.to, cycles.zone), highest);
}

/**
 * The pooled fit is made again only when enough of the evidence is new, since that costs more than a window's own.
 * The last window of a trace always gets one, made of everything that was seen, and so does one that went badly.
 * But peaks are set against the busy hours' fit: a night has other requests, more background, and perhaps fewer replicas.
 */
function nextSteadyView(
  earlier: SystemState['steady'],
  { history, periods }: Pick<SystemState, 'history' | 'periods'>,
  { window, result, isOffPeak }: { window: WindowSummary; result: WindowResult; isOffPeak: boolean },
  options: TrackingOptions,
): SteadyView | undefined {
  const isLearnt = history.unlearnt === 0;
  const isLast = window.untilTraceEnd !== null && window.untilTraceEnd <= 0;
  const isAlarming = result.findings.some(({ code }) => ALARMING.has(code));
  const isDue = isOffPeak && earlier ? hasMoreServers(result, earlier.fit) : isLearnt || isLast;
  if (isCurrent(earlier) && !isDue && !isAlarming) return earlier;
  return steadyView(history, isLast && !isLearnt ? undefined : history.traits, periods, options);
}

function hasMoreServers({ stations }: WindowResult, { model }: Fit): boolean {
  return stations.some(({ name, servers }) => {
    const station = findNamed(model.stations, name);
    const before = station ? (station.servers ?? 1) : 'infinite';
    return servers !== 'infinite' && before !== 'infinite' && servers > before;
  });
}

function forecastFrom({ steady, trend, measure }: SystemState, time: number): PlannedResult['forecast'] {
  const load = trend && levelAt(trend, time);
  if (!load || load <= 0 || steady?.outlook.measure !== measure) return null;
  const outcome = totalsAtLoads(steady.fit, measure, [load])[0];
  return outcome ? { load, responseTime: outcome.responseTime, throughput: outcome.throughput } : null;
}
