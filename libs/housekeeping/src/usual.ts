/**
 * The usual health checks, metric scrapes and upkeep of connections. Taking a real request for one of these hides it,
 * while missing one only leaves a small class in view, so each pattern must match the whole of a name.
 */
const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`, 'i');

const HEALTH = 'health(?:z|y|[-_ ]?check)?';
const PROBE = 'liveness|readiness|livez|readyz|startupz';

/** Where frameworks and operators put what is not for users. */
const PRIVATE = '/(?:-|_|q|internal|manage|management|admin/internal)';

const PATH = anyOf(
  `(?:${PRIVATE}|/api)?(?:/v\\d+)?/_{0,2}(?:${HEALTH}|${PROBE}|ready|alive|ping)(?:/(?:${PROBE}|live|ready|started|startup|check))?`,
  // Under /api, metrics are as likely to be the product's own.
  `(?:${PRIVATE})?/_?(?:metrics|prometheus|metrics/prometheus|stats/prometheus)`,
  '(?:/[\\w-]+)?/actuator(?:/.*)?',
  '/(?:up|server-status|nginx_status|stub_status|__(?:lb)?heartbeat__)',
);

const OTHER_NAME = anyOf(
  HEALTH,
  `(?:${PROBE})(?:[-_ ]?(?:probe|check))?`,
  '(?:POST )?/?grpc\\.health\\.v1\\.Health[/.]\\w+',
);

const MONITOR_AGENT =
  /^(?:kube-probe\/|Prometheus\/|vm_promscrape|vmagent|GrafanaAgent\/|Alloy\/|Blackbox[ -]Exporter|ELB-HealthChecker\/|Amazon-Route53-Health-Check|GoogleHC\/|Envoy\/HC|Consul Health Check)/i;

const UPKEEP_QUERY = anyOf(
  "(?:/\\* ping \\*/ ?)?select (?:1|\\?|\\$1|'x')(?: from (?:dual|sysibm\\.sysdummy1))?",
  'values ?\\(?[1?]\\)?',
  '(?:/\\* ping \\*/|-- ping)?',
  'ping|hello|ismaster|discard all',
);

/** Longer than any of the above. */
const LONGEST_NAME = 200;

export function isUsualPath(path: string): boolean {
  const bare = path.slice(0, LONGEST_NAME).replace(/[?#;].*/s, '');
  return PATH.test(bare.replace(/\/$/, ''));
}

/** A route, URL or label, such as `GET /healthz` or `Health check`. Only what reads can be a check or a scrape. */
export function isUsualClass(name: string): boolean {
  const text = name.slice(0, LONGEST_NAME).trim();
  const target = text.replace(/^(?:HTTP )?(?:GET|HEAD) /i, '').replace(/^https?:\/\/[^/]*/i, '');
  return OTHER_NAME.test(target) || isUsualPath(target.replace(/ HTTP\/[\d.]+$/, ''));
}

export function isMonitorAgent(userAgent: string): boolean {
  return MONITOR_AGENT.test(userAgent);
}

/** A query that asks only whether the connection is alive. */
export function isUpkeepQuery(query: string): boolean {
  return UPKEEP_QUERY.test(
    query
      .slice(0, LONGEST_NAME)
      .replace(/[\s;]+/g, ' ')
      .trim(),
  );
}
