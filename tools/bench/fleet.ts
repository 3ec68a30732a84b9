/** A fleet whose every service has three routes, a container with a limit, and a pool: ten series each. */
export const STEP_SECONDS = 15;
export const WEEK_END = Date.UTC(2026, 0, 12) / 1000;
export const ROUTES = ['/products', '/search', '/checkout'];
export const SERIES_EACH = 10;

const CORES = 2;
const CORE_SECONDS_A_REQUEST = 0.01;
export const CAPACITY = CORES / CORE_SECONDS_A_REQUEST;

interface Metric {
  isByRoute?: boolean;
  labels?: Record<string, string>;
  /** From the requests so far on each route. */
  value: (requests: number) => number;
}

const seconds = (value: number): number => Math.round(1000 * value) / 1000;
const container = { container: 'app' };
const pool = { pool: 'main' };

export const FLEET_METRICS: Record<string, Metric | undefined> = {
  http_server_requests_seconds_count: { isByRoute: true, value: (requests) => requests },
  http_server_requests_seconds_sum: { isByRoute: true, value: (requests) => seconds(0.03 * requests) },
  container_cpu_usage_seconds_total: {
    labels: container,
    value: (requests) => seconds(ROUTES.length * requests * CORE_SECONDS_A_REQUEST),
  },
  kube_pod_container_resource_limits: { labels: { ...container, resource: 'cpu' }, value: () => CORES },
  hikaricp_connections_max: { labels: pool, value: () => 10 },
  hikaricp_connections_usage_seconds_sum: { labels: pool, value: (requests) => seconds(0.015 * requests) },
};

/** On one route, with a daily cycle around 15 a second. */
export function requestsUntil(time: number, service: number): number {
  const turn = (2 * Math.PI) / 86_400;
  return Math.floor(15 * time + (8 / turn) * (1 + Math.sin(turn * time + service)));
}
