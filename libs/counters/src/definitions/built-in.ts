/** The metrics that need no configuration. Where two exporters measure the same thing, the earlier is used. */
import type { MetricDefinition } from './definition';

type Shared = Omit<MetricDefinition, 'measures' | 'query' | 'exporter'>;
type Entry = Shared & Pick<MetricDefinition, 'measures' | 'query'>;

/** Probes and scrapes are not load: they do not grow with it, and cost next to nothing. */
const PROBES = '"/actuator.*|/metrics|/healthz?|/readyz|/livez"';
const REAL_DISKS = '{device!~"(z?ram|loop|fd|sr)[0-9]+|(h|s|v|xv)d[a-z]+[0-9]+|nvme[0-9]+n[0-9]+p[0-9]+"}';
/** cAdvisor also reports each pod's total and its pause container, which would count the work twice. */
const REAL_CONTAINERS = '{container!="POD"}';
const SERVER_SPANS = '{span_kind=~"SPAN_KIND_(SERVER|CONSUMER)"}';

function exportedBy(exporter: string, entries: Entry[], shared: Shared = {}): MetricDefinition[] {
  return entries.map((entry) => ({ exporter, ...shared, ...entry }));
}

/** A histogram or summary of requests' durations gives both their number and their time. */
function requestDurations(metric: string, selector: string, nameFrom: string[], unit: Shared['unit'] = 's'): Entry[] {
  return [
    { measures: 'requests', query: `${metric}_count${selector}`, nameFrom },
    { measures: 'request-time', query: `${metric}_sum${selector}`, nameFrom, unit },
  ];
}

function spanMetrics(exporter: string, metric: string, unit: Shared['unit']): MetricDefinition[] {
  return exportedBy(exporter, requestDurations(metric, SERVER_SPANS, ['span_name'], unit));
}

export const BUILT_IN_DEFINITIONS: readonly MetricDefinition[] = [
  ...exportedBy('Micrometer', [
    ...requestDurations('http_server_requests_seconds', `{uri!~${PROBES}}`, ['method', 'uri']),
    { measures: 'service-cpu', query: 'process_cpu_time_ns_total', unit: 'ns' },
    { measures: 'service-cores', query: 'system_cpu_count' },
  ]),
  ...exportedBy('OpenTelemetry', [
    ...requestDurations('http_server_request_duration_seconds', `{http_route!~${PROBES}}`, [
      'http_request_method',
      'http_route',
    ]),
    { measures: 'service-cpu', query: 'jvm_cpu_time_seconds_total' },
    { measures: 'service-cores', query: 'jvm_cpu_count' },
  ]),
  ...exportedBy(
    'OpenTelemetry, older names',
    requestDurations(
      'http_server_duration_milliseconds',
      `{http_route!~${PROBES}}`,
      ['http_method', 'http_route'],
      'ms',
    ),
  ),
  ...spanMetrics('span metrics', 'traces_span_metrics_duration_milliseconds', 'ms'),
  ...spanMetrics('span metrics in seconds', 'traces_span_metrics_duration_seconds', 's'),
  ...spanMetrics('span metrics, older names', 'duration_milliseconds', 'ms'),
  ...spanMetrics("Tempo's span metrics", 'traces_spanmetrics_latency', 's'),
  ...exportedBy('Prometheus client', [{ measures: 'service-cpu', query: 'process_cpu_seconds_total' }]),

  ...exportedBy('node_exporter', [
    { measures: 'host-cpu', query: 'node_cpu_seconds_total' },
    { measures: 'disk-busy', query: `node_disk_io_time_seconds_total${REAL_DISKS}` },
    { measures: 'disk-transfers', query: `node_disk_reads_completed_total${REAL_DISKS}` },
    { measures: 'disk-transfers', query: `node_disk_writes_completed_total${REAL_DISKS}` },
  ]),
  ...exportedBy('sar or vmstat', [
    { measures: 'host-cpu', query: 'sysstat_cpu_seconds_total' },
    { measures: 'host-cores', query: 'sysstat_cpu_count' },
    { measures: 'disk-busy', query: `sysstat_disk_busy_seconds_total${REAL_DISKS}` },
  ]),
  ...exportedBy('process-exporter', [
    { measures: 'process-cpu', query: 'namedprocess_namegroup_cpu_seconds_total', nameFrom: ['groupname'] },
  ]),

  ...exportedBy('kube-state-metrics', [
    { measures: 'container-cores', query: 'kube_pod_container_resource_limits{resource="cpu"}' },
  ]),
  ...exportedBy('cAdvisor', [
    { measures: 'container-cpu', query: `container_cpu_usage_seconds_total${REAL_CONTAINERS}` },
    { measures: 'container-throttled', query: `container_cpu_cfs_throttled_seconds_total${REAL_CONTAINERS}` },
    { measures: 'container-quota', query: `container_spec_cpu_quota${REAL_CONTAINERS}` },
    { measures: 'container-period', query: `container_spec_cpu_period${REAL_CONTAINERS}` },
  ]),

  ...exportedBy(
    'HikariCP',
    [
      { measures: 'pool-size', query: 'hikaricp_connections_max' },
      { measures: 'pool-held', query: 'hikaricp_connections_usage_seconds_sum' },
      { measures: 'pool-loans', query: 'hikaricp_connections_usage_seconds_count' },
      { measures: 'pool-wait', query: 'hikaricp_connections_acquire_seconds_sum' },
      { measures: 'pool-in-use', query: 'hikaricp_connections_active' },
    ],
    { nameFrom: ['pool'], holds: 'connections' },
  ),
  ...exportedBy(
    'OpenTelemetry pools',
    [
      { measures: 'pool-size', query: 'db_client_connection_max' },
      { measures: 'pool-held', query: 'db_client_connection_use_time_seconds_sum' },
      { measures: 'pool-loans', query: 'db_client_connection_use_time_seconds_count' },
      { measures: 'pool-wait', query: 'db_client_connection_wait_time_seconds_sum' },
      { measures: 'pool-in-use', query: 'db_client_connection_count{db_client_connection_state="used"}' },
    ],
    { nameFrom: ['db_client_connection_pool_name'], holds: 'connections' },
  ),
  ...exportedBy(
    'OpenTelemetry pools, older names',
    [
      { measures: 'pool-size', query: 'db_client_connections_max' },
      { measures: 'pool-held', query: 'db_client_connections_use_time_milliseconds_sum', unit: 'ms' },
      { measures: 'pool-loans', query: 'db_client_connections_use_time_milliseconds_count' },
      { measures: 'pool-wait', query: 'db_client_connections_wait_time_milliseconds_sum', unit: 'ms' },
      { measures: 'pool-in-use', query: 'db_client_connections_usage{state="used"}' },
    ],
    { nameFrom: ['pool_name'], holds: 'connections' },
  ),
  ...exportedBy(
    'Tomcat',
    [
      { measures: 'pool-size', query: 'tomcat_threads_config_max_threads' },
      { measures: 'pool-in-use', query: 'tomcat_threads_busy_threads' },
    ],
    { nameFrom: ['name'], holds: 'threads' },
  ),
];
