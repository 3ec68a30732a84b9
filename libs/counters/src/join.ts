/** Counters beside a trace: each window of the trace gets those of the time that it covers. */
import type { WindowSummary } from '@kneepoint/windows';
import type { CountedSystem } from './counted-system';
import type { TracedSystem } from './counter-set';
import type { Period } from './series/curve';
import type { TraceTimes } from './set-clocks';

/** What must be known of a whole trace before counters can be joined to any of it. */
export interface TraceOutline extends TracedSystem, TraceTimes {
  stations: Set<string>;
  classes: Map<string, number>;
  hosts: Set<string>;
}

export function addToOutlines(outlines: Map<string, TraceOutline>, summary: WindowSummary): void {
  const { system: name, duration, responses } = summary;
  const period = coveredPart(summary);
  const outline: TraceOutline = outlines.get(name) ?? {
    name,
    ...period,
    stations: new Set(),
    classes: new Map(),
    hosts: new Set(),
    probes: [],
  };
  outlines.set(name, outline);
  outline.from = Math.min(outline.from, period.from);
  outline.to = Math.max(outline.to, period.to);
  if (duration > 0) outline.probes.push({ ...period, load: responses.count / duration });
  for (const station of summary.stations) {
    outline.stations.add(station.name);
    // A remote database is named for its make and its host.
    const host = station.host ?? /@(.+)/.exec(station.name)?.[1];
    if (host !== undefined) outline.hosts.add(host);
  }
  for (const each of summary.detail?.classes ?? []) {
    outline.classes.set(each.name, (outline.classes.get(each.name) ?? 0) + each.responses.count);
  }
}

export function withCounters(summary: WindowSummary, system: CountedSystem): WindowSummary {
  const counters = system.countersIn(coveredPart(summary));
  return counters ? { ...summary, counters } : summary;
}

function coveredPart({ start, end, duration, detail }: WindowSummary): Period {
  const covered = detail?.timing.covered;
  if (!covered || covered.weight === 0) return { from: start, to: end };
  return { from: Math.max(start, covered.mean - duration / 2), to: Math.min(end, covered.mean + duration / 2) };
}
