/** What some metrics hold, what is used of it, and what is lacking. */
import type { ResourceKind } from '@kneepoint/windows';
import { finding, type Finding } from '@kneepoint/wording';
import { seriesOf, type CountedSystem } from './counted-system';
import type { Measure } from './definitions/definition';
import { groupBy, measuring } from './layout/inventory';
import type { Meter } from './meters/meter';
import type { StoredSeries } from './series/sample-store';
import { rangeOf, type Series } from './series/series';

export interface MetricsListing {
  /** In seconds since the epoch. */
  from: number;
  to: number;
  metrics: { query: string; exporter: string; measures: Measure; series: number; used: number }[];
  /** The names that no definition reads. A server is asked for none of them. */
  otherMetrics: string[];
  systems: {
    system: string;
    replicas: number;
    classes: number;
    resources: { name: string; kind: ResourceKind; copies: number }[];
    wouldHelp: Finding[];
  }[];
}

export function listMetrics(systems: readonly CountedSystem[], stored: StoredSeries): MetricsListing {
  const used = new Set(systems.flatMap(({ series }) => series));
  const { from, to } = rangeOf(stored.series);
  const byDefinition = groupBy(stored.series, ({ definition }) => `${definition.measures} ${definition.query}`);
  return {
    from,
    to,
    metrics: [...byDefinition.values()].flatMap((all) => {
      if (!all[0]) return [];
      const { query, exporter = '', measures } = all[0].definition;
      return { query, exporter, measures, series: all.length, used: all.filter((each) => used.has(each)).length };
    }),
    otherMetrics: stored.otherMetrics,
    systems: systems.map((system) => ({
      system: system.name,
      replicas: system.requests?.replicaSeries.length ?? 0,
      classes: system.requests?.classNames.size ?? 0,
      resources: system.meters.map(({ resource: { name, kind }, copies }) => ({ name, kind, copies: copies.length })),
      wouldHelp: whatWouldHelp(system),
    })),
  };
}

function whatWouldHelp({ requests, meters, series }: CountedSystem): Finding[] {
  const has = (all: readonly Series[], ...measures: Measure[]): boolean =>
    measures.some((measure) => measuring(all, measure).length > 0);
  const lacking = (kind: ResourceKind, ...measures: Measure[]): Meter[] =>
    meters.filter((meter) => meter.resource.kind === kind && !has(seriesOf(meter), ...measures));
  const isOnHost = has(series, 'host-cpu');
  const lacks = {
    requests: !requests,
    durations: requests?.times.length === 0,
    processors: !meters.some(({ resource }) => resource.kind === 'processors'),
    neighbours: has(series, 'service-cpu'),
    cores: lacking('processors', 'host-cpu', 'container-cores', 'container-quota', 'service-cores').length > 0,
    processes: isOnHost && !has(series, 'process-cpu'),
    disks: isOnHost && !has(series, 'disk-busy'),
    pools: !meters.some(({ resource }) => resource.holds === 'connections'),
    poolSize: lacking('pool', 'pool-size').length > 0,
    poolTime: lacking('pool', 'pool-held').some(({ resource }) => resource.holds === 'connections'),
  };
  const names = Object.keys(lacks) as (keyof typeof lacks)[];
  return names.filter((name) => lacks[name]).map((lack) => finding('metric-would-help', { lack }));
}
