/** Files and servers into one store of counters. */
import {
  BUILT_IN_DEFINITIONS,
  CounterSet,
  SampleStore,
  formatSelector,
  parseDefinitions,
  parseMatchers,
  parseSelector,
  refuseLongRange,
  type Matcher,
  type MetricDefinition,
  type Period,
  type SystemOptions,
} from '@kneepoint/counters';
import { ImportLog, displayName, readSamples, type ImportOptions } from '@kneepoint/formats';
import { fetchSamples, isAddress, parseTarget, type SampleQuery } from '@kneepoint/prometheus';
import { InputError, withPrefix, type CounterSample } from '@kneepoint/trace';
import { METRICS_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import type { SourceListener } from './listener';
import { findLoss } from './loss';

/** A day holds a peak. */
const DEFAULT_RANGE_SECONDS = 86_400;
/** Around a trace, for a sample on each side of it and for clocks that differ. */
const MARGIN_SECONDS = 900;
const MOST_WARNINGS = 10;

export interface MetricsOptions extends SystemOptions, Pick<ImportOptions, 'zone' | 'dateOrder'> {
  /** Files of counters, and addresses of servers that answer as Prometheus does. */
  metrics?: string | readonly string[] | undefined;
  /** In seconds since the epoch. */
  since?: number | undefined;
  until?: number | undefined;
  /** Conditions on labels, in PromQL, that every series must meet. */
  selector?: string | undefined;
  /** These come before the built-in ones. */
  metricDefinitions?: readonly MetricDefinition[] | undefined;
  /** A bearer token for the servers, and the certificate of the authority to trust, in PEM. */
  metricsToken?: string | undefined;
  metricsCa?: string | undefined;
}

export interface ReadMetrics {
  /** For errors. It holds no credentials. */
  name: string;
  counters: CounterSet;
  findings: Finding[];
}

export function metricsOf({ metrics = [] }: Pick<MetricsOptions, 'metrics'>): string[] {
  return [metrics].flat();
}

/** What a server is asked for, to have everything that these definitions read. */
export function queriesFor(definitions: readonly MetricDefinition[], matchers: readonly Matcher[]): SampleQuery[] {
  const queries = definitions.map(({ query }) => {
    const own = parseSelector(query);
    return own ? formatSelector({ ...own, matchers: [...own.matchers, ...matchers] }) : query;
  });
  return [...new Set(queries)].map((query) => ({ query, isSelector: parseSelector(query) !== undefined }));
}

/** `trace` is the range of the trace that they are for. Throws if they hold nothing known. */
export async function readMetrics(
  options: MetricsOptions,
  listener: SourceListener,
  trace?: Period,
): Promise<ReadMetrics> {
  const { since = -Infinity, until = Infinity, selector = '' } = options;
  if (since >= until) throw new InputError(METRICS_PROBLEMS.emptyRange());
  const own = withPrefix('metricDefinitions', () => parseDefinitions(options.metricDefinitions ?? []));
  const definitions = [...own, ...BUILT_IN_DEFINITIONS];
  const matchers = withPrefix('selector', () => parseMatchers(selector));
  const access = { token: options.metricsToken, ca: options.metricsCa };
  const given = [...new Set(metricsOf(options))];
  const targets = given.filter(isAddress).map((address) => parseTarget(address, access));
  const paths = given.filter((each) => !isAddress(each));
  const name = [...paths.map(displayName), ...targets.map(({ label }) => label)].join(', ');

  const log = new ImportLog(listener);
  const store = new SampleStore(definitions, matchers);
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
  for (const target of targets) {
    const warnings = new Set<string>();
    const receiver = { add, onPage, warn: (warning: string) => warnings.add(warning) };
    for (const query of queriesFor(definitions, matchers))
      if (range) await fetchSamples(target, query, range, receiver);
    for (const warning of [...warnings].slice(0, MOST_WARNINGS)) {
      log.report(finding('server-warning', { warning, file: target.label }));
    }
  }

  const stored = store.finish();
  if (stored.series.length === 0) {
    const asked = range ?? { from: options.since, to: options.until };
    throw new InputError(`${name}: ${METRICS_PROBLEMS.nothingKnown(stored.otherMetrics, asked, matchers.length > 0)}`);
  }
  const matched = new Set(stored.series.map(({ definition }) => definition));
  for (const { query } of own.filter((definition) => !matched.has(definition))) {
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
