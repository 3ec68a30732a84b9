/**
 * One series as a function of time. Exporters are scraped at different instants, so every figure is read off the line
 * between two samples. Where that line cannot be trusted there is a hole, and a hole is never read as zero.
 */
import { scaleOf, typeOf, type MetricDefinition } from '../definitions/definition';
import type { Points } from './points';

/** A sample is missing from a step this many times the usual one. Past the second, the line is not trusted. */
const STEPS_IN_A_GAP = 1.9;
const STEPS_IN_A_HOLE = 4.5;
const MOST_STEPS_MEASURED = 500;

export interface Period {
  from: number;
  to: number;
}

interface Hole extends Period {
  /** A long silence that ends in a reset: the process was not running. */
  isDown: boolean;
}

export interface Stretch {
  /** Seconds of the period with good samples, and seconds in which the process was down. */
  known: number;
  down: number;
  /** A counter's rise, or a gauge's integral, over the known seconds; and over all, spread evenly across holes. */
  amount: number;
  spread: number;
}

export function overlapOf(left: Period, right: Period): number {
  return Math.max(0, Math.min(left.to, right.to) - Math.max(left.from, right.from));
}

export class Curve {
  /** The usual seconds between samples. */
  readonly step: number;
  readonly anomalies = { resets: 0, gaps: 0, stale: 0 };
  /** A counter's whole rise, or a gauge's whole integral. */
  readonly total: number = 0;
  /** Whether every sample is 0, as a counter's is if it has not risen since its process began. */
  readonly isZero: boolean = true;
  /** Seconds to add to the samples' times, where their clock is known to differ. */
  shift = 0;
  private readonly holes: Hole[] = [];
  private readonly times: Float64Array;
  /** From each sample's predecessor to it. Running totals would make every figure depend on where the range begins. */
  private readonly rises: Float64Array;
  private readonly levels: Float64Array | undefined;
  /** Where the last search ended. The next is nearly always just after it. */
  private cursor = 0;

  /** The points' arrays are taken over. */
  constructor(points: Points, definition: MetricDefinition) {
    points.sort();
    const type = typeOf(definition);
    const scale = scaleOf(definition);
    const { times, values } = points;
    this.step = usualStep(times.subarray(0, points.length));
    const levels = type === 'gauge' ? new Float64Array(points.length) : undefined;
    // A running container always uses some time, so the same value again is an old reading that was repeated.
    const mustRise = type === 'counter' && definition.measures === 'container-cpu';
    let kept = 0;
    let previous = NaN;
    let isBroken = false;
    for (let index = 0; index < points.length; index++) {
      const time = times[index] ?? 0;
      const value = scale * (values[index] ?? 0);
      const isReading = value >= 0 && value < Infinity;
      if (!isReading || (mustRise && value === previous)) {
        isBroken ||= !isReading;
        if (isReading) this.anomalies.stale++;
        continue;
      }
      let rise = 0;
      if (kept > 0) {
        const period = { from: times[kept - 1] ?? 0, to: time };
        const isReset = type === 'counter' && value < previous;
        this.judge(period, isReset, isBroken);
        if (type !== 'counter') rise = ((previous + value) / 2) * (period.to - period.from);
        else if (!isReset) rise = value - previous;
      }
      times[kept] = time;
      values[kept] = rise;
      this.total += rise;
      this.isZero &&= value === 0;
      if (levels) levels[kept] = value;
      kept++;
      previous = value;
      isBroken = false;
    }
    this.times = times.subarray(0, kept);
    this.rises = values.subarray(0, kept);
    this.levels = levels;
  }

  get samples(): number {
    return this.times.length;
  }

  get from(): number {
    return (this.times[0] ?? Infinity) + this.shift;
  }

  get to(): number {
    return (this.times[this.times.length - 1] ?? -Infinity) + this.shift;
  }

  /** The periods between its long silences. */
  get periods(): Period[] {
    const periods: Period[] = [];
    let { from } = this;
    for (const hole of this.holes.filter(({ from, to }) => to - from > STEPS_IN_A_HOLE * this.step)) {
      periods.push({ from, to: hole.from + this.shift });
      from = hole.to + this.shift;
    }
    return [...periods, { from, to: this.to }];
  }

  read(period: Period): Stretch {
    const from = Math.max(period.from, this.from) - this.shift;
    const to = Math.min(period.to, this.to) - this.shift;
    if (!(to > from)) return { known: 0, down: 0, amount: 0, spread: 0 };
    const spread = this.rise(from, to);
    const stretch = { known: to - from, down: 0, amount: spread, spread };
    for (const hole of this.holes) {
      if (hole.from >= to) break;
      if (hole.to <= from) continue;
      const seconds = overlapOf(hole, { from, to });
      stretch.known -= seconds;
      stretch.amount = Math.max(0, stretch.amount - this.rise(Math.max(from, hole.from), Math.min(to, hole.to)));
      if (hole.isDown) stretch.down += seconds;
    }
    return stretch;
  }

  /** A gauge's latest value at a time; before its first sample, that one. */
  levelAt(time: number): number | undefined {
    return this.samples > 0 ? this.levels?.[this.indexAt(time - this.shift)] : undefined;
  }

  private judge(period: Period, isReset: boolean, isBroken: boolean): void {
    const steps = (period.to - period.from) / this.step;
    const isLong = steps > STEPS_IN_A_HOLE;
    if (isReset) this.anomalies.resets++;
    else if (steps > STEPS_IN_A_GAP || isBroken) this.anomalies.gaps++;
    if (isReset || isLong || isBroken) this.holes.push({ ...period, isDown: isReset && isLong });
  }

  private rise(from: number, to: number): number {
    const { times, rises } = this;
    let sum = 0;
    for (let index = this.indexAt(from) + 1; index < times.length; index++) {
      const start = times[index - 1] ?? 0;
      const end = times[index] ?? 0;
      sum += ((rises[index] ?? 0) * (Math.min(to, end) - Math.max(from, start))) / (end - start);
      this.cursor = index - 1;
      if (end >= to) break;
    }
    return Math.max(0, sum);
  }

  /** Of the last sample that is no later; or of the first. */
  private indexAt(time: number): number {
    const { times } = this;
    let low = (times[this.cursor] ?? Infinity) <= time ? this.cursor : 0;
    let high = (times[low + 2] ?? -Infinity) > time ? low + 2 : times.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((times[middle] ?? 0) <= time) low = middle;
      else high = middle;
    }
    this.cursor = low;
    return low;
  }
}

/** The median, of steps taken evenly from the whole series. */
function usualStep(times: Float64Array): number {
  const count = Math.min(times.length - 1, MOST_STEPS_MEASURED);
  if (count < 1) return 0;
  const steps = Float64Array.from({ length: count }, (_, position) => {
    const index = Math.floor((position * (times.length - 1)) / count);
    return (times[index + 1] ?? 0) - (times[index] ?? 0);
  });
  return steps.sort()[(count - 1) >>> 1] ?? 0;
}
