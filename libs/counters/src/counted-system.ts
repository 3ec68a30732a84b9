import type { Servers } from '@kneepoint/model';
import { addInterval, emptyCounters, type CounterInterval, type Counters } from '@kneepoint/windows';
import { readMeter, type Meter } from './meters/meter';
import type { RequestMeter } from './meters/requests';
import { overlapOf, type Period } from './series/curve';
import { periodsOf, rangeOf, type Series } from './series/series';

/** As many as a summary keeps slices of. */
const MOST_INTERVALS = 64;

/** One system's requests and resources, which can be read over any period. */
export class CountedSystem {
  readonly series: Series[];
  /** The seconds between samples, of whichever kind of counter has the most. */
  readonly step: number;
  /** Seconds in which something was counted but these were missing, by resource; the requests are under ''. */
  readonly missing = new Map<string, number>();
  secondsRead = 0;
  private ranges: { requests: Period; meters: Period[]; periods: Period[] } | undefined;

  constructor(
    readonly name: string,
    readonly requests: RequestMeter | undefined,
    readonly meters: readonly Meter[],
    private readonly servers: ReadonlyMap<string, Servers>,
  ) {
    const groups = [[...(requests?.counts ?? []), ...(requests?.times ?? [])], ...meters.map(seriesOf)];
    this.series = groups.flat();
    this.step = Math.max(...groups.map(medianStep));
  }

  /** When it was watched. Where requests are counted, that is when they were: use alone gives no demand. */
  get periods(): Period[] {
    return this.rangesNow().periods;
  }

  get range(): Period {
    return rangeOf(this.periods);
  }

  /** Forgets the ranges, after a clock has been set right. */
  refresh(): void {
    this.ranges = undefined;
  }

  /** The sums over a period, in up to `mostIntervals` slices. Nothing if no counter covers any of it. */
  countersIn(period: Period, mostIntervals = MOST_INTERVALS): Counters | undefined {
    const parts = this.periods
      .filter((own) => overlapOf(own, period) > 0)
      .map((own) => ({ from: Math.max(own.from, period.from), to: Math.min(own.to, period.to) }));
    const seconds = parts.reduce((sum, { from, to }) => sum + to - from, 0);
    const length = Math.max(this.step, seconds / mostIntervals);
    let counters: Counters | undefined;
    for (const { from, to } of parts) {
      const count = Math.max(1, Math.round((to - from) / length));
      const boundary = (index: number): number => from + (index * (to - from)) / count;
      for (let index = 0; index < count; index++) {
        const interval = this.read({ from: boundary(index), to: boundary(index + 1) });
        if (interval) counters = addInterval(counters ?? emptyCounters(), interval);
      }
    }
    return counters;
  }

  /** Requests a second. */
  rateIn(period: Period): number | undefined {
    const classes = this.requests?.read(period, this.rangesNow().requests)?.classes;
    return classes && classes.reduce((sum, { requests }) => sum + requests, 0) / (period.to - period.from);
  }

  /** Busy servers, of one resource or else of all processors. */
  busyIn(period: Period, wanted?: Meter): number | undefined {
    const { meters: ranges } = this.rangesNow();
    const busy = this.meters.flatMap((meter, index) => {
      const isWanted = wanted ? meter === wanted : meter.resource.kind === 'processors';
      return isWanted ? (readMeter(meter, period, ranges[index] ?? period)?.busyTime ?? NaN) : [];
    });
    const total = busy.reduce((sum, each) => sum + each, 0);
    return busy.length === 0 || Number.isNaN(total) ? undefined : total / (period.to - period.from);
  }

  private read(period: Period): CounterInterval | undefined {
    const ranges = this.rangesNow();
    const seconds = period.to - period.from;
    this.secondsRead += seconds;
    const requests = this.requests?.read(period, ranges.requests);
    if (this.requests && !requests) this.countMissing('', seconds);
    const resources = this.meters.flatMap((meter, index) => {
      const use = readMeter(meter, period, ranges.meters[index] ?? period);
      const declared = this.servers.get(meter.resource.name);
      if (!use) this.countMissing(meter.resource.name, seconds);
      else if (typeof declared === 'number') use.servers = declared;
      return use && declared !== 'infinite' ? use : [];
    });
    return requests || resources.length > 0 ? { start: period.from, seconds, ...requests, resources } : undefined;
  }

  private countMissing(name: string, seconds: number): void {
    this.missing.set(name, (this.missing.get(name) ?? 0) + seconds);
  }

  private rangesNow(): NonNullable<CountedSystem['ranges']> {
    if (this.ranges) return this.ranges;
    const requests = rangeOf(this.requests?.counts ?? []);
    const meters = this.meters.map((meter) => rangeOf(seriesOf(meter)));
    this.ranges = { requests, meters, periods: periodsOf(this.requests?.counts ?? this.series) };
    return this.ranges;
  }
}

export function seriesOf({ copies }: Meter): Series[] {
  return copies.flatMap(({ series }) => series);
}

function medianStep(series: readonly Series[]): number {
  const steps = series.map(({ step }) => step).filter((step) => step > 0);
  return steps.sort((left, right) => left - right)[steps.length >>> 1] ?? 0;
}
