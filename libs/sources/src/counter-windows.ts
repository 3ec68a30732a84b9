import {
  chooseWindow,
  counterWindows,
  findAnomalies,
  listMetrics,
  rangeOf,
  refuseLongRange,
  setClocks,
  type CountedSystem,
  type MetricsListing,
} from '@kneepoint/counters';
import type { Source, SourceBatch, SourceWindow } from '@kneepoint/pipeline';
import { InputError, withPrefix } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { METRICS_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import type { SourceOptions } from './event-windows';
import type { SourceListener } from './listener';
import { readMetrics, type ReadMetrics } from './read-metrics';

/** The windows of counters with no trace. Unless `window` is given, its length is chosen to suit their range. */
export class CounterWindows implements Source {
  findings: Finding[] = [];

  constructor(
    private readonly options: SourceOptions,
    private readonly listener: SourceListener,
  ) {}

  async *batches(): AsyncGenerator<SourceBatch> {
    const metrics = await readMetrics(this.options, this.listener);
    const { systems, found } = systemsOf(metrics);
    const { window = chooseWindow(systems), servers = new Map<string, never>() } = this.options;
    withPrefix(`${metrics.name}:`, () => refuseLongRange(rangeOf(systems.map(({ range }) => range))));
    const last = yield* allButLast(counterWindows(systems, window));
    if (last.length === 0) throw new InputError(`${metrics.name}: ${METRICS_PROBLEMS.noRate()}`);

    const known = resourceNames(systems);
    const unknown = [...servers.keys()].filter((station) => !known.has(station));
    found.push(...findAnomalies(systems, metrics.counters.stored));
    found.push(...unknown.map((station) => finding('unknown-station', { station })));
    this.findings = [...metrics.findings, ...found];
    yield { windows: last, findings: this.findings };
    for (const each of found) this.listener.onFinding?.(each);
  }
}

/** What some metrics hold, and what would be made of them. */
export async function describeMetrics(
  options: SourceOptions,
  listener: SourceListener = {},
): Promise<MetricsListing & { findings: Finding[] }> {
  const metrics = await readMetrics(options, listener);
  const { stored } = metrics.counters;
  const { systems, found } = systemsOf(metrics);
  for (const system of systems) system.countersIn(system.range);
  found.push(...findAnomalies(systems, stored));
  for (const each of found) listener.onFinding?.(each);
  return { ...listMetrics(systems, stored), findings: [...metrics.findings, ...found] };
}

export function resourceNames(systems: readonly CountedSystem[]): Set<string> {
  return new Set(systems.flatMap(({ meters }) => meters.map(({ resource }) => resource.name)));
}

/** The last windows are returned, since they must go out with findings that are complete only by then. */
export function* allButLast(groups: Iterable<WindowSummary[]>): Generator<SourceBatch, SourceWindow[]> {
  let last: SourceWindow[] = [];
  for (const summaries of groups) {
    if (summaries.length === 0) continue;
    if (last.length > 0) yield { windows: last };
    last = summaries.map((summary) => ({ summary }));
  }
  return last;
}

function systemsOf({ name, counters }: ReadMetrics): { systems: CountedSystem[]; found: Finding[] } {
  const systems = counters.systems().filter(({ range }) => range.to > range.from);
  const clocks = withPrefix(`${name}:`, () => setClocks(systems));
  return { systems, found: [...counters.findings, ...clocks] };
}
