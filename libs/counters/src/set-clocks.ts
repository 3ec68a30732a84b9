import { InputError } from '@kneepoint/trace';
import { METRICS_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import { bestLag, driftsFor, zonesThatFit, type Probe } from './clocks';
import { seriesOf, type CountedSystem } from './counted-system';
import type { Period } from './series/curve';
import { rangeOf, type Series } from './series/series';

const MOST_PROBES = 120;

/** A trace's range, and the load in each of its windows. */
export interface TraceTimes extends Period {
  probes: Probe[];
}

/**
 * Moves the counters onto one clock: the trace's if there is one, and otherwise that of the requests' counters. Throws
 * if a report's zone cannot be told.
 */
export function setClocks(systems: readonly CountedSystem[], traces?: ReadonlyMap<string, TraceTimes>): Finding[] {
  const findings = setZone(systems, traces);
  const moved = new Set<Series>();
  for (const system of systems) {
    const lags = driftsFor(system.step);
    const probes = lags.length > 0 ? requestProbes(system) : [];
    for (const meter of system.meters) {
      const series = seriesOf(meter);
      if (meter.resource.kind !== 'processors' || series.some((each) => moved.has(each))) continue;
      const lag = bestLag(probes, (period) => system.busyIn(period, meter), lags);
      for (const each of series) moved.add(each);
      if (!lag) continue;
      move(series, -lag, systems);
      findings.push(finding('clocks-differ', { resource: meter.resource.name, seconds: lag }));
    }
    const trace = systems.length === 1 ? traces?.get(system.name) : undefined;
    const lag = trace && bestLag(trace.probes.slice(0, MOST_PROBES), (period) => loadIn(system, period), lags);
    if (!lag) continue;
    move(system.series, -lag, systems);
    findings.push(finding('clocks-differ', { seconds: lag }));
  }
  return findings;
}

function setZone(systems: readonly CountedSystem[], traces: ReadonlyMap<string, TraceTimes> | undefined): Finding[] {
  const all = [...new Set(systems.flatMap(({ series }) => series))];
  const local = all.filter(({ isLocalTime }) => isLocalTime);
  if (local.length === 0) return [];
  const reference = rangeOf(traces?.values() ?? all.filter(({ isLocalTime }) => !isLocalTime));
  if (reference.from > reference.to) return [finding('zone-taken-as-utc', {})];

  const range = rangeOf(local);
  const fitting = zonesThatFit(range, reference);
  const offset = fitting.length > 1 ? zoneByLoad(systems, traces, fitting) : fitting[0];
  if (offset === undefined) throw new InputError(METRICS_PROBLEMS.unknownZone(range, reference, fitting.length));
  move(local, -offset, systems);
  return [finding('zone-inferred', { offset })];
}

/** A day's report holds an hour's trace under many zones, but under one only does its load follow the trace's. */
function zoneByLoad(
  [system]: readonly CountedSystem[],
  traces: ReadonlyMap<string, TraceTimes> | undefined,
  offsets: number[],
): number | undefined {
  if (!system) return undefined;
  const probes = traces?.get(system.name)?.probes ?? requestProbes(system);
  return bestLag(probes, (period) => system.busyIn(period), offsets);
}

function loadIn(system: CountedSystem, period: Period): number | undefined {
  return system.requests ? system.rateIn(period) : system.busyIn(period);
}

/** Spread evenly over its range, each one step long. */
function requestProbes(system: CountedSystem): Probe[] {
  const { range, step } = system;
  const count = system.requests ? Math.min(MOST_PROBES, Math.floor((range.to - range.from) / step)) : 0;
  return Array.from({ length: count }).flatMap((_, index) => {
    const from = range.from + (index * (range.to - range.from)) / count;
    const load = system.rateIn({ from, to: from + step });
    return load === undefined ? [] : { from, to: from + step, load };
  });
}

function move(series: readonly Series[], seconds: number, systems: readonly CountedSystem[]): void {
  for (const { curves } of new Set(series)) for (const curve of curves) curve.shift += seconds;
  for (const system of systems) system.refresh();
}
