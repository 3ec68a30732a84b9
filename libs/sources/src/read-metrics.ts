/** Files and servers into one store of counters. */
import { CounterSet, parseSelector, refuseLongRange, type Period } from '@kneepoint/counters';
import { ImportLog, displayName, readSamples } from '@kneepoint/formats';
import { InputError, withPrefix, type CounterSample } from '@kneepoint/trace';
import { METRICS_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import type { SourceListener } from './listener';
import { findLoss } from './loss';
import { MetricsSources, type MetricsOptions } from './metrics-sources';

/** A day holds a peak. */
const DEFAULT_RANGE_SECONDS = 86_400;
/** Around a trace, for a sample on each side of it and for clocks that differ. */
const MARGIN_SECONDS = 900;

export interface ReadMetrics {
  /** For errors. It holds no credentials. */
  name: string;
  counters: CounterSet;
  findings: Finding[];
}

/** `trace` is the range of the trace that they are for. Throws if they hold nothing known. */
export async function readMetrics(
  options: MetricsOptions,
  listener: SourceListener,
  trace?: Period,
): Promise<ReadMetrics> {
  const { since = -Infinity, until = Infinity } = options;
  if (since >= until) throw new InputError(METRICS_PROBLEMS.emptyRange());
  const sources = new MetricsSources(options);
  const { paths, targets, ownDefinitions } = sources;
  const name = [...paths.map(displayName), ...targets.map(({ label }) => label)].join(', ');

  const log = new ImportLog(listener);
  const store = sources.createStore();
  const add = (sample: CounterSample): void => {
    log.events++;
    // A local time is not yet comparable, and the trace will bound it anyway.
    if ((sample.time >= since && sample.time <= until) || (sample.isLocalTime && trace)) store.add(sample);
  };
  const onPage = (): void => listener.onProgress?.({ events: 0, spans: 0, samples: log.events, bytesRead: NaN });

  for (const path of paths) {
    for await (const batch of readSamples(path, options, log)) {
      withPrefix(`${displayName(path)}:`, () => batch.forEach(add));
      onPage();
    }
  }
  const range = targets.length > 0 ? rangeToFetch(options, trace) : undefined;
  if (range) for (const warning of await sources.fetch(range, { add, onPage })) log.report(warning);

  const stored = store.finish();
  if (stored.series.length === 0) {
    const asked = range ?? { from: options.since, to: options.until };
    throw new InputError(
      `${name}: ${METRICS_PROBLEMS.nothingKnown(stored.otherMetrics, asked, Boolean(options.selector))}`,
    );
  }
  const matched = new Set(stored.series.map(({ definition }) => definition));
  for (const { query } of ownDefinitions.filter((definition) => !matched.has(definition))) {
    const isAnswerable = targets.length > 0 || parseSelector(query) !== undefined;
    log.report(finding(isAnswerable ? 'definition-unused' : 'query-needs-server', { query }));
  }
  // A few samples lost are gaps like any other, and leave the answer standing.
  if (log.malformed > 0) log.report(finding('malformed-records', { count: log.malformed }, 'info'));
  const loss = findLoss(log);
  return { name, counters: new CounterSet(stored, options), findings: loss ? [...log.findings, loss] : log.findings };
}

function rangeToFetch({ since, until }: MetricsOptions, trace: Period | undefined): Period {
  const to = until ?? (trace ? trace.to + MARGIN_SECONDS : Date.now() / 1000);
  const from = since ?? (trace ? trace.from - MARGIN_SECONDS : to - DEFAULT_RANGE_SECONDS);
  if (from >= to) throw new InputError(METRICS_PROBLEMS.emptyRange());
  refuseLongRange({ from, to });
  return { from: Math.max(1, from), to };
}
