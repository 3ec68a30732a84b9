import { scratchTimes } from './scratch';
import { sortTimes } from './sort-times';
import type { Span } from './span';

/** Counts above this are rounded down to 7 significant bits (under 2%), so a summary stays small at any load. */
const EXACT_UP_TO = 256;

type Row = [level: number, seconds: number, completions: number];

/** Gathers up to `capacity` intervals in any order, then measures how many were open at once. */
export class Intervals {
  private readonly openings: Float64Array;
  private readonly closings: Float64Array;
  private count = 0;
  private inOrder: { openings: Float64Array; closings: Float64Array } | undefined;

  constructor(capacity: number) {
    this.openings = scratchTimes.take(capacity);
    this.closings = scratchTimes.take(capacity);
  }

  add(from: number, to: number): void {
    if (to <= from) return;
    this.openings[this.count] = from;
    this.closings[this.count] = to;
    this.count++;
  }

  /** No interval may be added after this. */
  sorted(): { openings: Float64Array; closings: Float64Array } {
    this.inOrder ??= {
      openings: sortTimes(this.openings.subarray(0, this.count)),
      closings: sortTimes(this.closings.subarray(0, this.count)),
    };
    return this.inOrder;
  }

  /** Returns a row for each count above 0 that occurred. */
  sweep({ from, to }: Span): Row[] {
    const { count } = this;
    const { openings, closings } = this.sorted();
    const levels = new LevelTotals(count);
    let opened = 0;
    let closed = 0;
    let now = from;

    while (closed < count && now < to) {
      const opening = opened < count ? (openings[opened] ?? Infinity) : Infinity;
      const closing = closings[closed] ?? Infinity;
      const level = opened - closed;
      // On a tie the closing goes first: a server handed from one job to the next is one server, not two.
      const closes = closing <= opening;
      const change = closes ? closing : opening;
      const next = Math.min(to, Math.max(now, change));
      if (level > 0) levels.add(level, next - now, closes && closing < to ? 1 : 0);
      if (closes) closed++;
      else opened++;
      now = next;
    }
    return levels.rows();
  }

  /** In order, the times within the span at which an interval opened with no other open. */
  loneOpenings({ from, to }: Span): Float64Array {
    const { openings, closings } = this.sorted();
    const lone = scratchTimes.take(this.count);
    let count = 0;
    for (let index = 0; index < openings.length; index++) {
      const opening = openings[index] ?? Infinity;
      const isFirst = index === 0 || (closings[index - 1] ?? Infinity) <= opening;
      const isTied = index + 1 < openings.length && openings[index + 1] === opening;
      if (isFirst && !isTied && opening >= from && opening < to) lone[count++] = opening;
    }
    return lone.subarray(0, count);
  }
}

/** Seconds and a count at each level up to `most`, in scratch memory. */
export class LevelTotals {
  private readonly totals: Float64Array;
  /** How much has been zeroed. Levels seldom come near the most. */
  private length = 0;

  constructor(most: number) {
    this.totals = scratchTimes.take(2 * most + 2);
  }

  add(level: number, seconds: number, count: number): void {
    const { totals } = this;
    const index = 2 * coarsen(level);
    while (this.length < index + 2) totals[this.length++] = 0;
    totals[index] = (totals[index] ?? 0) + seconds;
    totals[index + 1] = (totals[index + 1] ?? 0) + count;
  }

  rows(): Row[] {
    const rows: Row[] = [];
    for (let level = 0; 2 * level < this.length; level++) {
      const seconds = this.totals[2 * level] ?? 0;
      const count = this.totals[2 * level + 1] ?? 0;
      if (seconds > 0 || count > 0) rows.push([level, seconds, count]);
    }
    return rows;
  }
}

function coarsen(level: number): number {
  if (level <= EXACT_UP_TO) return level;
  const droppedBits = 25 - Math.clz32(level);
  return (level >> droppedBits) << droppedBits;
}
