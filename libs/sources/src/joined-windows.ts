/**
 * A trace's windows with the counters of the same time. The trace is read first and its windows wait on disk, since its
 * range says what to ask a server for, and its services and loads say which counters are its own and by which clock.
 */
import {
  addToOutlines,
  findAnomalies,
  overlapOf,
  rangeOf,
  setClocks,
  withCounters,
  type CountedSystem,
  type TraceOutline,
} from '@kneepoint/counters';
import { HeldBack } from '@kneepoint/ordering';
import type { Source, SourceBatch } from '@kneepoint/pipeline';
import { InputError, withPrefix } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { METRICS_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import { allButLast, resourceNames } from './counter-windows';
import type { SourceListener } from './listener';
import { metricsOf, type MetricsOptions } from './metrics-sources';
import { readMetrics, type ReadMetrics } from './read-metrics';

/** Scrapes are seconds apart, so a little is always lacking at the ends. */
const SHARE_COVERED_TO_NOTE = 0.8;

type TraceOpener = (listener: SourceListener) => Source;

/** The trace alone, if the options name no metrics. */
export function withMetrics(openTrace: TraceOpener, options: MetricsOptions, listener: SourceListener): Source {
  return metricsOf(options).length > 0 ? new JoinedWindows(openTrace, options, listener) : openTrace(listener);
}

class JoinedWindows implements Source {
  findings: Finding[] = [];

  constructor(
    private readonly openTrace: TraceOpener,
    private readonly options: MetricsOptions,
    private readonly listener: SourceListener,
  ) {}

  async *batches(): AsyncGenerator<SourceBatch> {
    const { listener } = this;
    // A station that the trace lacks may yet be among the counters.
    const isUnknownStation = ({ code }: Finding): boolean => code === 'unknown-station';
    const trace = this.openTrace({
      ...listener,
      onFinding: (each) => isUnknownStation(each) || listener.onFinding?.(each),
    });
    const outlines = new Map<string, TraceOutline>();
    const held = new HeldBack<WindowSummary>();
    try {
      for await (const { windows } of trace.batches()) {
        for (const { summary } of windows) addToOutlines(outlines, summary);
        held.hold(windows.map(({ summary }) => summary));
      }
      this.findings = [...trace.findings];
      if (outlines.size === 0) return;

      const metrics = await readMetrics(this.options, listener, rangeOf(outlines.values()));
      const systems = [...outlines.values()].map((outline) => metrics.counters.systemFor(outline));
      const clocks = withPrefix(`${metrics.name}:`, () => matchTimes(metrics, systems, outlines));
      const last = yield* allButLast(joined(held.release(), systems));

      const known = resourceNames(systems);
      const found = [
        ...trace.findings.filter((each) => isUnknownStation(each) && !known.has(String(each.parameters.station))),
        ...metrics.counters.findings,
        ...clocks,
        ...findAnomalies(systems, metrics.counters.stored),
      ];
      this.findings = [...trace.findings.filter((each) => !isUnknownStation(each)), ...metrics.findings, ...found];
      yield { windows: last, findings: this.findings };
      for (const each of found) listener.onFinding?.(each);
    } finally {
      held.discard();
    }
  }
}

function* joined(groups: Iterable<WindowSummary[]>, systems: readonly CountedSystem[]): Generator<WindowSummary[]> {
  const byName = new Map(systems.map((system) => [system.name, system]));
  for (const summaries of groups) {
    yield summaries.map((summary) => {
      const system = byName.get(summary.system);
      return system ? withCounters(summary, system) : summary;
    });
  }
}

/** Throws if the counters have nothing to say of the trace. */
function matchTimes(
  { counters }: ReadMetrics,
  systems: readonly CountedSystem[],
  outlines: ReadonlyMap<string, TraceOutline>,
): Finding[] {
  if (systems.every(({ series }) => series.length === 0)) {
    throw new InputError(METRICS_PROBLEMS.nothingForTrace(counters.inventory.services.map(({ name }) => name)));
  }
  const findings = setClocks(systems, outlines);
  const trace = rangeOf(outlines.values());
  const shares = systems.map(({ periods }) => periods.reduce((sum, period) => sum + overlapOf(period, trace), 0));
  const share = Math.max(...shares) / (trace.to - trace.from);
  if (!(share > 0)) throw new InputError(METRICS_PROBLEMS.noOverlap(trace, rangeOf(systems.map(({ range }) => range))));
  return share < SHARE_COVERED_TO_NOTE ? [...findings, finding('metrics-cover-part', { share })] : findings;
}
