/**
 * sar, sadf and vmstat report shares of each interval. Here those are added up into counters, so that everything after
 * the reader treats them as it does Prometheus's.
 */
import { parseOffset, parseTimeZone, type CounterSample, type Labels, type TimeZone } from '@kneepoint/trace';
import type { ReaderOutput } from '../format';
import type { ImportOptions } from '../import-options';

/** Stamps are whole seconds, so one interval may seem to begin this long after the last one ended. */
const STAMP_SLACK = 1.5;
const MARKER_DELAY = 0.001;
/** Each share is rounded, by vmstat to a whole number. */
const MOST_PERCENT = 103;

/** Times are what the report's clock showed, read as UTC. */
export interface Interval {
  host: string;
  from: number;
  to: number;
  /** As the report names it. */
  zone?: string | undefined;
}

/** A row's numbers by the names of their columns, without any % sign. */
export type Row = (column: string) => number | undefined;

interface Shares {
  idle: number;
  steal: number;
}

interface Total {
  labels: Labels;
  value: number;
  until: number;
}

export class HostCounters {
  /** As the report's heading or its latest restart gives it. */
  cores: number | undefined;
  private readonly zone: TimeZone | undefined;
  private readonly totals = new Map<string, Total>();
  /** One interval's rows: that of all processors together, and each one's own. */
  private pending: { interval: Interval; all?: Shares; each: Shares[] } | undefined;

  constructor(
    private readonly output: ReaderOutput<CounterSample>,
    options: ImportOptions,
  ) {
    this.zone = options.zone === undefined ? undefined : parseTimeZone(options.zone);
  }

  /** Returns what is wrong with the row, if anything. */
  addProcessor(interval: Interval, isAll: boolean, row: Row): string | undefined {
    // A processor that waits for a disk is free for other work.
    const idle = (row('idle') ?? NaN) + (row('iowait') ?? 0);
    const steal = row('steal') ?? 0;
    if (!(idle >= 0 && steal >= 0 && idle + steal <= MOST_PERCENT)) return 'its shares of time are not percentages';
    // sysstat shows a processor that is off line as all zeros.
    const work = (row('user') ?? row('usr') ?? 0) + (row('system') ?? row('sys') ?? 0) + (row('nice') ?? 0);
    if (idle + steal + work === 0) return undefined;

    if (this.pending?.interval.to !== interval.to || this.pending.interval.host !== interval.host) this.flush();
    this.pending ??= { interval, each: [] };
    const shares = { idle: idle / 100, steal: steal / 100 };
    if (isAll) this.pending.all = shares;
    else this.pending.each.push(shares);
    return undefined;
  }

  addDisk(interval: Interval, device: string, percentBusy: number | undefined): string | undefined {
    if (percentBusy === undefined || !(percentBusy >= 0)) return 'its %util is not a percentage';
    this.count('sysstat_disk_busy_seconds_total', { device }, interval, Math.min(1, percentBusy / 100));
    return undefined;
  }

  flush(): void {
    if (!this.pending) return;
    const { interval, all, each } = this.pending;
    this.pending = undefined;
    const rows = all ? [all] : each;
    const idle = rows.reduce((sum, row) => sum + row.idle, 0) / rows.length;
    const steal = rows.reduce((sum, row) => sum + row.steal, 0) / rows.length;
    const busy = Math.max(0, 1 - idle - steal);
    for (const [mode, share] of Object.entries({ busy, idle, steal })) {
      this.count('sysstat_cpu_seconds_total', { mode }, interval, share);
    }
    const cores = all ? (this.cores ?? each.length) : each.length;
    if (cores === 0) return;
    const labels = this.labelsOf(interval, {});
    // A gauge keeps its level until its next sample, so the start of the interval is the time to give it.
    this.emit('sysstat_cpu_count', labels, interval, interval.from, cores);
  }

  private count(metric: string, own: Labels, interval: Interval, share: number): void {
    const key = JSON.stringify([metric, interval.host, own]);
    const total = this.totals.get(key) ?? { labels: this.labelsOf(interval, own), value: 0, until: -Infinity };
    this.totals.set(key, total);
    if (interval.to <= total.until) return;
    if (interval.from > total.until + STAMP_SLACK) {
      if (total.until > -Infinity) this.emit(metric, total.labels, interval, total.until + MARKER_DELAY, NaN);
      this.emit(metric, total.labels, interval, interval.from, total.value);
      total.until = interval.from;
    }
    total.value += share * (interval.to - total.until);
    total.until = interval.to;
    this.emit(metric, total.labels, interval, interval.to, total.value);
  }

  /** Each file's totals begin at zero, so they must not be taken for one series. */
  private labelsOf({ host }: Interval, own: Labels): Labels {
    return { ...own, instance: host, report: this.output.file };
  }

  private emit(metric: string, labels: Labels, { zone = '' }: Interval, wallTime: number, value: number): void {
    const offset = parseOffset(zone);
    const time = offset === undefined ? this.zone?.(wallTime) : wallTime - offset;
    this.output.add({ metric, labels, time: time ?? wallTime, value, isLocalTime: time === undefined });
  }
}
