/** This host's own counters, under node_exporter's names. Any user may read them. */
import type { CounterSample } from '@kneepoint/trace';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';

/** The kernel reports processor time in these units on every architecture that Node runs on. */
const TICKS_A_SECOND = 100;
const MODES = ['user', 'nice', 'system', 'idle', 'iowait', 'irq', 'softirq', 'steal'];

/** By their places in a line of /proc/diskstats, counted from 0. */
const DISK_FIELDS = [
  { metric: 'node_disk_reads_completed_total', place: 3, divisor: 1 },
  { metric: 'node_disk_writes_completed_total', place: 7, divisor: 1 },
  { metric: 'node_disk_io_time_seconds_total', place: 12, divisor: 1000 },
];
const DEVICE_PLACE = 2;

/** From the texts of /proc/stat and /proc/diskstats. */
export function parseHostCounters(stat: string, diskstats: string, instance: string, time: number): CounterSample[] {
  const samples: CounterSample[] = [];
  for (const [, cpu = '', rest = ''] of stat.matchAll(/^cpu(\d+) +(.*)$/gm)) {
    const ticks = rest.split(' ');
    MODES.forEach((mode, index) => {
      const value = Number(ticks[index]) / TICKS_A_SECOND;
      samples.push({ metric: 'node_cpu_seconds_total', labels: { cpu, instance, mode }, time, value });
    });
  }
  for (const line of diskstats.split('\n')) {
    const fields = line.trim().split(/ +/);
    const device = fields[DEVICE_PLACE] ?? '';
    const own = DISK_FIELDS.map(({ metric, place, divisor }) => {
      return { metric, labels: { device, instance }, time, value: Number(fields[place]) / divisor };
    });
    if (own.some(({ value }) => value > 0)) samples.push(...own);
  }
  return samples;
}

/** Samples from the moment that it is made, whatever holds up those who read it. */
export class HostSampler {
  private samples: CounterSample[] = [];
  private readonly timer: NodeJS.Timeout;

  constructor(readonly everySeconds: number) {
    if (process.platform !== 'linux')
      throw new Error("collect reads a host's counters from /proc, and this is not Linux");
    this.sample();
    this.timer = setInterval(() => this.sample(), 1000 * everySeconds);
  }

  sample(): void {
    const stat = readFileSync('/proc/stat', 'latin1');
    this.samples.push(...parseHostCounters(stat, readDiskstats(), hostname(), Date.now() / 1000));
  }

  /** The samples from a time on. Earlier ones are forgotten. */
  since(time: number): readonly CounterSample[] {
    this.samples = this.samples.filter((sample) => sample.time >= time);
    return this.samples;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}

/** Some sandboxes hide it, and the disks are then unknown. */
function readDiskstats(): string {
  try {
    return readFileSync('/proc/diskstats', 'latin1');
  } catch {
    return '';
  }
}
