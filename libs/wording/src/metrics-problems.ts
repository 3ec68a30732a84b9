/** Why counters cannot be read or used. */
import { formatInstant } from './format';
import { counted, listed, quote } from './phrases';

interface Range {
  from: number;
  to: number;
}

const NARROW = 'Narrow it with --selector, such as --selector \'namespace="shop"\'';

function formatRange({ from, to }: Range): string {
  return `${formatInstant(Math.floor(from))} to ${formatInstant(Math.ceil(to))}`;
}

export const METRICS_PROBLEMS = {
  unknownFormat: (firstLine: string): string =>
    `unknown format of metrics, beginning ${quote(firstLine.trim())}. Expected OpenMetrics or Prometheus text with ` +
    "timestamps, the JSON of Prometheus's query API, the text of sar or vmstat -t, or sadf -d or -j. " +
    "For sysstat's binary files, pipe in sadf -d FILE -- -u -d -P ALL",
  traceAsMetrics: (): string => 'looks like a trace, not metrics; if it is one, give it without --metrics',
  metricsAsTrace: (): string => 'holds metrics, not a trace; give it with --metrics',
  badAddress: (): string =>
    "--metrics must be a file, or a server's address such as http://127.0.0.1:9090, with no query and any password URL-encoded",
  twoCredentials: (): string => 'give either a password in the URL or --metrics-token, not both',
  credentialsRefused: (): string => 'give USER:PASSWORD@ in the URL, or a bearer token as KNEEPOINT_METRICS_TOKEN',
  untrustedServer: (): string => 'name the authority that signed its certificate with --metrics-ca',
  pageTooLarge: (): string => `even a minute of it is too much for one answer. ${NARROW}`,
  emptyRange: (): string => '--since must be before --until',

  nothingKnown(others: readonly string[], range: Partial<Range>, hasSelector: boolean): string {
    const { from, to } = range;
    const when = from !== undefined && to !== undefined ? ` from ${formatRange({ from, to })}` : '';
    const found = others.length > 0 ? `, only ${listed(others)}` : '';
    const isNarrowed = (from ?? to) !== undefined;
    const checks = [...(isNarrowed ? ['--since and --until'] : []), ...(hasSelector ? ['--selector'] : [])];
    const advice = checks.length > 0 ? `Check ${checks.join(', and ')}, or define` : 'Define';
    return `has no known metric${when}${found}. ${advice} your own under metricDefinitions in the configuration file`;
  },
  noRate: (): string => 'has no two samples of any counter that a system uses, so it shows no rate',
  noOverlap: (trace: Range, metrics: Range): string =>
    `the trace and the metrics do not overlap in time: the trace is from ${formatRange(trace)}, and the metrics ` +
    `from ${formatRange(metrics)}. Check both clocks, and --zone for sar or vmstat`,
  nothingForTrace: (services: readonly string[]): string =>
    `nothing in the metrics could be tied to the trace${services.length > 0 ? `; their services are ${listed(services)}` : ''}. ` +
    "Name the trace's own with --system, or narrow the metrics with --selector",
  unknownZone(local: Range, reference: Range, fitting: number): string {
    const cause = fitting === 0 ? 'do not overlap in any zone' : `overlap in ${fitting} zones`;
    return (
      `the report's clock names no time zone, and shows ${formatRange(local).replaceAll('Z', '')}, while the rest is from ` +
      `${formatRange(reference)}. They ${cause}; give its zone with --zone, such as --zone Europe/Berlin or --zone +05:30`
    );
  },

  tooManySeries: (limit: number): string =>
    `the metrics have over ${counted(limit, 'series', 'series')} of use. ${NARROW}`,
  tooManyResets: (): string => 'the counters fall millions of times, so they are no counters; check metricDefinitions',
  rangeTooLong: (range: Range, days: number): string =>
    `the metrics run from ${formatRange(range)}, which is over ${days} days; choose a part with --since and --until`,
  tooManyWindows: (count: number, limit: number): string =>
    `that would be ${counted(count, 'window')} in all, and the most is ${limit.toLocaleString('en-US')}; ` +
    'lengthen --window or leave it out, or choose a part with --since, --until or --selector',
};
