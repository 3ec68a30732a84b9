import type { ClassInterval, CounterInterval } from '@kneepoint/windows';
import { groupBy, measuring, type Service } from '../layout/inventory';
import { isFailure, nameOf, replicaOf } from '../layout/labels';
import type { Period } from '../series/curve';
import type { Series } from '../series/series';

/** Routes that hold ids would make a class of every request. */
const MOST_CLASSES = 50;
const OTHER_CLASSES = 'other';

interface Classed {
  series: Series;
  name: string;
  isFailure: boolean;
}

/** One service's requests, by class and by replica. */
export class RequestMeter {
  readonly counts: Series[];
  readonly times: Series[];
  /** The same counts, a list for each replica. */
  readonly replicaSeries: Series[][];
  readonly classNames: ReadonlySet<string>;
  private readonly replicas: { name: string; counts: Classed[]; times: Classed[] }[];
  /** The classes whose every series of counts has one of times. */
  private readonly timedClasses: ReadonlySet<string>;

  constructor(service: Service) {
    this.replicaSeries = service.replicas.map(({ requests }) => requests);
    this.counts = this.replicaSeries.flat();
    // Another exporter's times may be of other requests.
    const { exporter } = this.counts[0]?.definition ?? {};
    const own = service.series.filter(({ definition }) => definition.exporter === exporter);
    this.times = measuring(own, 'request-time');
    this.classNames = busiestClasses(this.counts);

    const classed = (series: Series): Classed => {
      const name = nameOf(series);
      return { series, name: this.classNames.has(name) ? name : OTHER_CLASSES, isFailure: isFailure(series) };
    };
    const times = groupBy(this.times, replicaOf);
    this.replicas = service.replicas.map(({ name, requests }) => ({
      name,
      counts: requests.map(classed),
      times: (times.get(name) ?? []).map(classed),
    }));
    const timed = groupBy(this.times.map(classed), ({ name }) => name);
    const counted = [...groupBy(this.counts.map(classed), ({ name }) => name)];
    const whollyTimed = counted.filter(([name, { length }]) => timed.get(name)?.length === length);
    this.timedClasses = new Set(whollyTimed.map(([name]) => name));
  }

  /** Nothing if no replica was up, or if one that was up went unscraped. */
  read(period: Period, fellows: Period): Pick<CounterInterval, 'classes' | 'replicas'> | undefined {
    const classes = new Map<string, ClassInterval & { failures: number }>();
    const replicas = new Map<string, number>();
    const untimed = new Set<string>();
    for (const replica of this.replicas) {
      const readings = replica.counts.map((each) => ({ each, reading: each.series.read(period, fellows) }));
      const present = readings.filter(({ reading }) => reading.presence > 0);
      if (present.length === 0) continue;
      if (present.every(({ reading }) => reading.amount === undefined)) return undefined;

      let served = 0;
      for (const { each, reading } of present) {
        // The replica was scraped, so a series that it lacked is a rare one, whose counter tells what it missed.
        const requests = reading.amount ?? reading.spread;
        const counted = classes.get(each.name) ?? { name: each.name, requests: 0, failures: 0 };
        classes.set(each.name, counted);
        counted.requests += requests;
        if (each.isFailure) counted.failures += requests;
        served += requests;
      }
      for (const { series, name } of replica.times) {
        const { amount } = series.read(period, fellows);
        const counted = classes.get(name);
        if (amount === undefined) untimed.add(name);
        else if (counted) counted.responseTime = (counted.responseTime ?? 0) + amount;
      }
      replicas.set(replica.name, served);
    }
    for (const counted of classes.values()) {
      if (untimed.has(counted.name) || !this.timedClasses.has(counted.name)) counted.responseTime = undefined;
    }
    return replicas.size > 0 ? { classes: [...classes.values()], replicas } : undefined;
  }
}

function busiestClasses(counts: readonly Series[]): Set<string> {
  const totals = [...groupBy(counts, nameOf)].map(([name, series]) => ({
    name,
    total: series.reduce((sum, { total }) => sum + total, 0),
  }));
  totals.sort((left, right) => right.total - left.total);
  return new Set(totals.slice(0, MOST_CLASSES).map(({ name }) => name));
}
