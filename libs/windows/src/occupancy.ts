import type { Span } from './span';

/** Counts above this are rounded down to 7 significant bits (under 2%), so a summary stays small at any load. */
const EXACT_UP_TO = 256;

export interface Occupancy {
  /** Rows of [intervals open, seconds, intervals that closed], for each count above 0 that occurred. */
  rows: [level: number, seconds: number, completions: number][];
  /** The times at which an interval opened with no other open. */
  loneOpenings: Set<number>;
}

/** Gathers intervals in any order, then measures how many were open at once. */
export class Intervals {
  private readonly openings: number[] = [];
  private readonly closings: number[] = [];

  add(from: number, to: number): void {
    if (to <= from) return;
    this.openings.push(from);
    this.closings.push(to);
  }

  sweep(span: Span): Occupancy {
    const openings = Float64Array.from(this.openings).sort();
    const closings = Float64Array.from(this.closings).sort();
    const rows = new Map<number, Occupancy['rows'][number]>();
    const loneOpenings = new Set<number>();
    let opened = 0;
    let closed = 0;
    let now = span.from;

    while (closed < closings.length && now < span.to) {
      const opening = openings[opened] ?? Infinity;
      const closing = closings[closed] ?? Infinity;
      // On a tie the closing goes first: a server handed from one job to the next is one server, not two.
      const closes = closing <= opening;
      const next = Math.min(Math.max(closes ? closing : opening, now), span.to);
      const completes = closes && closing < span.to;
      const level = coarsen(opened - closed);

      if (level > 0 && (next > now || completes)) {
        let row = rows.get(level);
        if (!row) rows.set(level, (row = [level, 0, 0]));
        row[1] += next - now;
        if (completes) row[2]++;
      }
      if (level === 0 && opening >= span.from && opening < span.to && openings[opened + 1] !== opening) {
        loneOpenings.add(opening);
      }
      if (closes) closed++;
      else opened++;
      now = next;
    }
    return { rows: [...rows.values()].sort((left, right) => left[0] - right[0]), loneOpenings };
  }
}

function coarsen(level: number): number {
  if (level <= EXACT_UP_TO) return level;
  const droppedBits = 25 - Math.clz32(level);
  return (level >> droppedBits) << droppedBits;
}
