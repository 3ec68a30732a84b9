/**
 * How far in span time the exporters have got. Each sends its own batches, seconds late, and nothing says when all
 * have. Nor need their clocks be ours: a recording may be played, at any pace.
 *
 * So each batch gives an offset, its spans' time less ours, and the stream's time is ours plus the least offset of the
 * last wait. That follows the slowest exporter, runs on through a silence, and never runs fast: a trace always stays
 * open for a whole wait of real time. A wild timestamp is forgotten after one. All times are in microseconds.
 */
import type { Span } from '@kneepoint/spans';

const SLOTS_A_WAIT = 20;

/** Enough for several waits. */
const MOST_LAGGARDS = 200;

/** The batches that came in a short time, so that memory does not grow with their rate. */
interface Slot {
  lastHeard: number;
  number: number;
  leastOffset: number;
  mostOffset: number;
}

export class ArrivalClock {
  private slots: Slot[] = [];
  private latestTimes: number[] = [];
  /** The batches that were the slowest of their slots, in the order in which they were last heard. */
  private readonly laggards = new Set<string>();

  constructor(private readonly wait: number) {}

  /** A slow batch that comes again sets no time. An exporter that is stuck on one would otherwise stop the clock. */
  hear(spans: readonly Span[], now: number): { isRepeat: boolean } {
    const ends = Float64Array.from(spans.filter(({ isUnfinished }) => !isUnfinished).map(({ end }) => end)).sort();
    const median = ends[(ends.length - 1) >> 1];
    if (median === undefined) return { isRepeat: false };
    const name = `${spans[0]?.traceId ?? ''} ${median}`;
    const isRepeat = this.laggards.has(name);
    if (isRepeat) this.noteLaggard(name);
    else this.noteBatch(name, median, now);
    return { isRepeat };
  }

  silenceAt(now: number): number {
    return now - (this.slots.at(-1)?.lastHeard ?? -Infinity);
  }

  /** The time of the slowest exporter. After a whole wait of silence there is none left to wait for. */
  slowestAt(now: number): number {
    if (this.silenceAt(now) >= this.wait) return this.fastestAt(now);
    return now + Math.min(...this.slots.map(({ leastOffset }) => leastOffset));
  }

  fastestAt(now: number): number {
    return this.slots.length > 0 ? now + Math.max(...this.slots.map(({ mostOffset }) => mostOffset)) : 0;
  }

  /** Where the latest batches were, for when there is no room to wait. It takes two, since one may be wild. */
  get latest(): number {
    return this.latestTimes.length > 0 ? Math.min(...this.latestTimes) : 0;
  }

  private noteBatch(name: string, median: number, now: number): void {
    this.latestTimes = [...this.latestTimes.slice(-1), median];

    const offset = median - now;
    const number = Math.floor((SLOTS_A_WAIT * now) / this.wait);
    const slot = this.slots.at(-1);
    if (slot?.number === number) {
      if (offset < slot.leastOffset) this.noteLaggard(name);
      slot.lastHeard = now;
      slot.leastOffset = Math.min(slot.leastOffset, offset);
      slot.mostOffset = Math.max(slot.mostOffset, offset);
    } else {
      this.noteLaggard(name);
      this.slots = this.slots.filter(({ lastHeard }) => lastHeard > now - this.wait);
      this.slots.push({ lastHeard: now, number, leastOffset: offset, mostOffset: offset });
    }
  }

  private noteLaggard(name: string): void {
    const { laggards } = this;
    laggards.delete(name);
    laggards.add(name);
    const [oldest = name] = laggards;
    if (laggards.size > MOST_LAGGARDS) laggards.delete(oldest);
  }
}
