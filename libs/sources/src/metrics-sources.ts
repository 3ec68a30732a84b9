import {
  BUILT_IN_DEFINITIONS,
  SampleStore,
  formatSelector,
  parseDefinitions,
  parseMatchers,
  parseSelector,
  type Matcher,
  type MetricDefinition,
  type Period,
  type SystemOptions,
} from '@kneepoint/counters';
import type { ImportOptions } from '@kneepoint/formats';
import {
  fetchSamples,
  isAddress,
  parseTarget,
  type PrometheusTarget,
  type SampleQuery,
  type SampleReceiver,
} from '@kneepoint/prometheus';
import { withPrefix } from '@kneepoint/trace';
import { finding, type Finding } from '@kneepoint/wording';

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

export function metricsOf({ metrics = [] }: Pick<MetricsOptions, 'metrics'>): string[] {
  return [metrics].flat();
}

/** Where counters come from, and which are wanted. Making one checks the options. */
export class MetricsSources {
  readonly paths: string[];
  readonly targets: PrometheusTarget[];
  readonly ownDefinitions: MetricDefinition[];
  private readonly definitions: MetricDefinition[];
  private readonly matchers: Matcher[];

  constructor(options: MetricsOptions) {
    const given = [...new Set(metricsOf(options))];
    const access = { token: options.metricsToken, ca: options.metricsCa };
    this.targets = given.filter(isAddress).map((address) => parseTarget(address, access));
    this.paths = given.filter((each) => !isAddress(each));
    this.ownDefinitions = withPrefix('metricDefinitions', () => parseDefinitions(options.metricDefinitions ?? []));
    this.definitions = [...this.ownDefinitions, ...BUILT_IN_DEFINITIONS];
    this.matchers = withPrefix('selector', () => parseMatchers(options.selector ?? ''));
  }

  createStore(): SampleStore {
    return new SampleStore(this.definitions, this.matchers);
  }

  /** Hands on all that the servers have in a range, and returns their warnings. */
  async fetch(range: Period, receiver: Omit<SampleReceiver, 'warn'>): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const target of this.targets) {
      const warnings = new Set<string>();
      const warn = (warning: string): void => void warnings.add(warning);
      for (const query of this.queries()) await fetchSamples(target, query, range, { ...receiver, warn });
      for (const warning of [...warnings].slice(0, MOST_WARNINGS)) {
        findings.push(finding('server-warning', { warning, file: target.label }));
      }
    }
    return findings;
  }

  private queries(): SampleQuery[] {
    const queries = this.definitions.map(({ query }) => {
      const own = parseSelector(query);
      return own ? formatSelector({ ...own, matchers: [...own.matchers, ...this.matchers] }) : query;
    });
    return [...new Set(queries)].map((query) => ({ query, isSelector: parseSelector(query) !== undefined }));
  }
}
