/**
 * Gathers the samples of the metrics that are defined, from any number of sources and in any order. Memory is bounded:
 * past a budget every series is thinned, which costs a counter only its finer detail.
 */
import { InputError, compareKeys, type CounterSample, type Labels } from '@kneepoint/trace';
import { METRICS_PROBLEMS } from '@kneepoint/wording';
import { typeOf, type MetricDefinition } from '../definitions/definition';
import { parseSelector, type Matcher } from '../definitions/selector';
import { Curve } from './curve';
import { Points } from './points';
import { Series } from './series';

export const COUNTER_LIMITS = {
  series: 100_000,
  /** At 16 bytes each. */
  samplesKept: 4_000_000,
  days: 400,
  /** Of all systems together. */
  windows: 200_000,
} as const;

const MOST_OTHER_METRICS = 10_000;
const FINEST_THINNING_SECONDS = 15;

/** These say only who scraped or stored a series: two that differ in nothing else are the same one. */
const COPY_LABELS = new Set(['prometheus', 'prometheus_replica', '__replica__', 'receive_replica', 'report']);
/** A host or a container is the same under whichever job or service it is scraped. */
const SCRAPE_LABELS = new Set(['job', 'service', 'endpoint', 'metrics_path']);
const SCRAPED_ANYHOW = /^(?:host|disk|process|container)-/;

interface Rule {
  definition: MetricDefinition;
  matchers: readonly Matcher[];
}

/** Where the samples of one series go. */
interface Destination {
  metric: string;
  labels: Labels;
  all: Points[];
}

interface Stored {
  definition: MetricDefinition;
  labels: Labels;
  isLocalTime: boolean;
  points: Points;
}

export interface StoredSeries {
  series: Series[];
  /** Metrics that no definition names. */
  otherMetrics: string[];
  repeatedSamples: number;
  /** The seconds between the samples that were kept, or 0 if all were. */
  thinnedTo: number;
}

export class SampleStore {
  private readonly rules = new Map<string, Rule[]>();
  private readonly stored = new Map<string, Stored>();
  private readonly destinations = new WeakMap<Labels, Destination>();
  private latest: Destination | undefined;
  private readonly otherMetrics = new Set<string>();
  private kept = 0;
  private thinnedTo = 0;

  /** The samples of a query that is more than a selector come under that query as their metric's name. */
  constructor(
    private readonly definitions: readonly MetricDefinition[],
    selector: readonly Matcher[] = [],
    private readonly limits: Record<'series' | 'samplesKept', number> = COUNTER_LIMITS,
  ) {
    for (const definition of definitions) {
      const parsed = parseSelector(definition.query);
      const metric = parsed?.metric ?? definition.query;
      // A report of sar's has none of the labels that a selector is written for.
      const isSelected = parsed && !metric.startsWith('sysstat_');
      const matchers = [...(parsed?.matchers ?? []), ...(isSelected ? selector : [])];
      this.rules.set(metric, [...(this.rules.get(metric) ?? []), { definition, matchers }]);
    }
  }

  add(sample: CounterSample): void {
    const { metric, labels } = sample;
    let destination = this.latest?.labels === labels ? this.latest : this.destinations.get(labels);
    if (destination?.metric !== metric) {
      destination = { metric, labels, all: this.pointsFor(sample) };
      this.destinations.set(labels, destination);
    }
    this.latest = destination;
    for (const points of destination.all) {
      points.add(sample.time, sample.value);
      this.kept++;
    }
    if (this.kept > this.limits.samplesKept) this.thin();
  }

  /** The order of the series, and so every sum of them, is the same in whatever order the samples came. */
  finish(): StoredSeries {
    if (this.thinnedTo > 0) this.thinAll();
    const byIdentity = new Map<string, Series>();
    let repeatedSamples = 0;
    for (const [, stored] of [...this.stored].sort(([left], [right]) => compareKeys(left, right))) {
      const { definition, labels, isLocalTime, points } = stored;
      const curve = new Curve(points, definition);
      repeatedSamples += points.repeats;
      if (curve.samples === 0) continue;
      const isScrapedAnyhow = SCRAPED_ANYHOW.test(definition.measures);
      const isOwn = (label: string): boolean =>
        !COPY_LABELS.has(label) && !(isScrapedAnyhow && SCRAPE_LABELS.has(label));
      const identity = this.keyOf(definition, labels, isOwn) + String(isLocalTime);
      const series = byIdentity.get(identity) ?? new Series(definition, labels, isLocalTime);
      byIdentity.set(identity, series);
      series.curves.push(curve);
    }
    this.stored.clear();
    const otherMetrics = [...this.otherMetrics].sort(compareKeys);
    return { series: [...byIdentity.values()], otherMetrics, repeatedSamples, thinnedTo: this.thinnedTo };
  }

  private pointsFor({ metric, labels, isLocalTime = false }: CounterSample): Points[] {
    const rules = this.rules.get(metric);
    if (!rules && this.otherMetrics.size < MOST_OTHER_METRICS) this.otherMetrics.add(metric);
    const matched = (rules ?? []).filter(({ matchers }) => matchers.every((matcher) => matcher.accepts(labels)));
    return matched.map(({ definition }) => {
      const key = this.keyOf(definition, labels, () => true);
      const stored = this.stored.get(key) ?? { definition, labels, isLocalTime, points: new Points() };
      this.stored.set(key, stored);
      if (this.stored.size > this.limits.series)
        throw new InputError(METRICS_PROBLEMS.tooManySeries(this.limits.series));
      return stored.points;
    });
  }

  /** Prometheus takes an empty label for an absent one. */
  private keyOf(definition: MetricDefinition, labels: Labels, isWanted: (label: string) => boolean): string {
    const pairs = Object.entries(labels).filter(([label, value]) => value !== '' && isWanted(label));
    pairs.sort(([left], [right]) => compareKeys(left, right));
    const rank = String(this.definitions.indexOf(definition)).padStart(6, '0');
    return rank + JSON.stringify(pairs);
  }

  private thin(): void {
    const longest = COUNTER_LIMITS.days * 86_400;
    if (this.thinnedTo > 0) this.thinAll();
    while (this.kept > this.limits.samplesKept / 2) {
      // Only the samples around resets are left.
      if (this.thinnedTo > longest) throw new InputError(METRICS_PROBLEMS.tooManyResets());
      this.thinnedTo = 2 * (this.thinnedTo || FINEST_THINNING_SECONDS / 2);
      this.thinAll();
    }
  }

  private thinAll(): void {
    this.kept = 0;
    for (const { points, definition } of this.stored.values()) {
      points.thin(this.thinnedTo, typeOf(definition) === 'counter');
      this.kept += points.length;
    }
  }
}
