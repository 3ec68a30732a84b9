/**
 * What a system was seen to do, apart from any model: what it served at each load, when it stalled, and where its time
 * went. A change of demand makes the model start afresh. This outlasts it, since a stall or a collapse looks just like
 * such a change, and must not be forgotten for that.
 */
import { atLoad, findStall, paceAt, type LoadedPaces, type Witnessed } from '@kneepoint/analysis';
import { levelOf, type LoadEstimate, type ObservedLoad } from '@kneepoint/estimation';
import { measureOf } from '@kneepoint/prediction';
import { COLLAPSE, FORGET_AFTER_SECONDS } from '@kneepoint/priors';
import { addRows, type WindowSummary } from '@kneepoint/windows';
import type { Measure, SystemChange } from '@kneepoint/wording';
import {
  addStep,
  bestOf,
  fallBeyond,
  fallsShortOf,
  offeredRate,
  pointOf,
  stepOf,
  surelyServed,
  type LoadStep,
} from './measured-curve';
import { addToStations, type StationRecord } from './silent-stations';

/** It is plain data, and never changed in place. */
export interface ServiceRecord {
  measure: Measure;
  steps: LoadStep[];
  /** Windows since the load last reached a new height. */
  sinceHighest: number;
  /** Throughput fell at the top of a ramp, within one window, so that no heavier step shows it. */
  hasFallen: boolean;
  /** The newer is retired to be the older once it has covered half of the time that is remembered. */
  paces: { since: number; newer: LoadedPaces; older: LoadedPaces };
  stations: StationRecord;
}

export interface Sighted {
  window: WindowSummary;
  load: LoadEstimate;
  /** What this window showed to have changed, and whether some change is still recent. */
  changed: SystemChange | undefined;
  isUnsettled: boolean;
}

export function addToRecord(earlier: ServiceRecord | undefined, sighted: Sighted): ServiceRecord {
  const { window, load, changed } = sighted;
  const measure = levelOf(load) === null ? (earlier?.measure ?? 'users') : measureOf(load);
  const paces = addPaces(earlier?.paces, window, load);
  const isStalled = findStall(pacesOf(window, load), allPaces(paces), measure) !== undefined;
  const isDearer = changed?.change === 'demand' && changed.shift > 0;

  const steps = (earlier?.steps ?? []).filter(({ lastSeen }) => lastSeen > window.end - FORGET_AFTER_SECONDS);
  const best = bestOf(steps);
  const step = stepOf(window, load);
  const isHighest = step !== undefined && step.rung > (steps.at(-1)?.rung ?? -Infinity);
  const sinceHighest = isHighest ? 0 : (earlier?.sinceHighest ?? 0) + 1;
  const isNearHighest = sinceHighest <= COLLAPSE.rampWindows;
  const wasAtTop = best !== undefined && isNearHighest && isRamp(steps);

  const fallsNow = wasAtTop && (isStalled || (isDearer && step !== undefined && fallsShortOf(best, step)));
  const hasFallen = fallsNow || (earlier?.hasFallen === true && (sighted.isUnsettled || isNearHighest));
  const hasCollapsed = hasFallen || (best !== undefined && fallBeyond(best, steps) !== undefined);
  const hasRecovered = hasCollapsed && best !== undefined && step !== undefined && outdoes(step, best);

  // What a different system served says nothing of this one, unless the load made it different, or it has only stalled.
  const isOtherSystem = changed !== undefined && !hasCollapsed && !(isDearer && (wasAtTop || isStalled));
  const isFallOver = hasRecovered || (earlier?.hasFallen === true && !hasCollapsed);
  // A stall at a load already served well would only dilute that.
  const dilutes = isStalled && step !== undefined && step.rung <= (best?.rung ?? -Infinity);
  return {
    measure,
    steps: addStep(isOtherSystem || isFallOver ? [] : steps, dilutes ? undefined : step),
    sinceHighest,
    hasFallen: hasFallen && !hasRecovered,
    paces,
    stations: addToStations(earlier?.stations, window),
  };
}

/** What one window's answer must allow for. Its own stall is judged by how the system usually serves. */
export function witnessedIn(record: ServiceRecord, window: WindowSummary, load: LoadEstimate): Witnessed {
  const stall = findStall(pacesOf(window, load), allPaces(record.paces), record.measure);
  return {
    ...servedIn([record]),
    stall: stall && { ...stall, measure: record.measure },
    silent: record.stations.silent,
  };
}

/** What a system's answer must allow for. Each record is of one trace. */
export function witnessedOverall(records: readonly ServiceRecord[]): Witnessed {
  const stalls = records.flatMap(({ paces, measure }) => {
    const all = allPaces(paces);
    const stall = findStall(all, all, measure);
    return stall ? { ...stall, measure } : [];
  });
  const [longest] = stalls.sort((left, right) => right.seconds - left.seconds);
  return { ...servedIn(records), stall: longest, silent: records.at(-1)?.stations.silent };
}

/** The response over a whole trace that stalled, which the model's own history may have left out as a change. */
export function responseThroughStall({ paces, measure }: ServiceRecord): ObservedLoad | undefined {
  const all = allPaces(paces);
  const stall = findStall(all, all, measure);
  if (!stall?.meanResponse) return undefined;
  const percentiles = { p50: paceAt(all, 0.5), p90: paceAt(all, 0.9), p95: paceAt(all, 0.95), p99: paceAt(all, 0.99) };
  return { measure, load: stall.load, responseTime: stall.meanResponse, percentiles, hasStalled: true };
}

function servedIn(records: readonly ServiceRecord[]): Pick<Witnessed, 'best' | 'fellAt'> {
  const [first, ...others] = records;
  const steps = others.flatMap((record) => record.steps).reduce(addStep, first?.steps ?? []);
  const best = bestOf(steps);
  if (!best) return {};
  const { load, throughput } = pointOf(best);
  const fall = fallBeyond(best, steps);
  const fellUnseen = records.some(({ hasFallen }) => hasFallen) ? COLLAPSE.rampGrowth : undefined;
  return {
    best: { load, measure: best.measure, throughput, surely: surelyServed(best) },
    fellAt: fall ? pointOf(fall).load / load : fellUnseen,
  };
}

function isRamp(steps: readonly LoadStep[]): boolean {
  const loads = steps.map((step) => pointOf(step).load);
  return Math.max(...loads) >= COLLAPSE.rampGrowth * Math.min(...loads);
}

/** Whether it was served well at a load that once brought a collapse. */
function outdoes(step: LoadStep, best: LoadStep): boolean {
  return surelyServed(step) > pointOf(best).throughput;
}

function pacesOf(window: WindowSummary, { users }: LoadEstimate): LoadedPaces {
  return atLoad(window.detail?.paces, users ?? (offeredRate(window) || 0));
}

function addPaces(
  earlier: ServiceRecord['paces'] | undefined,
  window: WindowSummary,
  load: LoadEstimate,
): ServiceRecord['paces'] {
  const own = pacesOf(window, load);
  const age = earlier ? window.start - earlier.since : Infinity;
  if (earlier && age < FORGET_AFTER_SECONDS / 2) return { ...earlier, newer: addRows(earlier.newer, own) };
  return { since: window.start, newer: own, older: earlier && age < FORGET_AFTER_SECONDS ? earlier.newer : [] };
}

function allPaces({ newer, older }: ServiceRecord['paces']): LoadedPaces {
  return older.length > 0 ? addRows(older, newer) : newer;
}
