/**
 * Whether a station's stays are longer while another station has work. A long stay meets more of everything, so the
 * company is counted as a stay begins. Stays are compared only with like ones: from the same place in a request, and
 * with as many beside them at their own station.
 */
import { orderOfTimes } from '@kneepoint/trace';
import { compareRows } from '../rows';
import type { Calls } from './call-summary';
import { Company, type Stratum } from './company';

/** The busiest. */
const MOST_STATIONS = 8;

interface Station {
  name: string;
  seconds: number;
  /** Its place among the busiest, once they are known, or -1. */
  rank: number;
}

/** Stands for one station's stays from one place in a request. The tally fills it in at the first of them. */
export class Likeness {
  number = 0;
  station: Station | undefined = undefined;
}

export class NeighbourTally {
  private readonly stations = new Map<string, Station>();
  private likenessCount = 0;
  /** By stay. As objects, they would cost more to make and to sort than to sum. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly likenesses: Likeness[] = [];

  add(name: string, likeness: Likeness, start: number, end: number): void {
    if (!likeness.station) {
      likeness.number = this.likenessCount++;
      likeness.station = this.stations.get(name) ?? { name, seconds: 0, rank: -1 };
      this.stations.set(name, likeness.station);
    }
    likeness.station.seconds += end - start;
    if (end <= start) return;
    this.starts.push(start);
    this.ends.push(end);
    this.likenesses.push(likeness);
  }

  rows(): Calls['neighbours'] {
    if (this.stations.size < 2) return [];
    const byTime = [...this.stations.values()].sort((left, right) => right.seconds - left.seconds);
    for (const [rank, station] of byTime.entries()) station.rank = rank < MOST_STATIONS ? rank : -1;
    const busiest = byTime.slice(0, MOST_STATIONS);
    const company = new Company(busiest.length, this.likenessCount);
    this.sweep(company);
    return busiest
      .flatMap(({ name }, station) =>
        busiest.flatMap(({ name: otherName }, other): Calls['neighbours'] => {
          if (other === station) return [];
          const { count, xx, xy, yy } = centred(company.strata[station] ?? [], other);
          const busy = company.secondsTogether(station, station);
          return [[name, otherName, count, xx, xy, yy, busy, company.secondsTogether(station, other)]];
        }),
      )
      .sort((left, right) => compareRows(left, right, 2));
  }

  private sweep(company: Company): void {
    const { starts, ends, likenesses } = this;
    const rankOf = (stay: number): number => likenesses[stay]?.station?.rank ?? -1;
    const byStart = orderOfTimes(starts, (left, right) => rankOf(left) - rankOf(right));
    const byEnd = orderOfTimes(ends);
    let now = 0;
    let begun = 0;
    let ended = 0;
    while (ended < byEnd.length) {
      const ending = byEnd[ended] ?? 0;
      const isEnd = begun === byStart.length || (ends[ending] ?? 0) <= (starts[byStart[begun] ?? 0] ?? 0);
      const stay = isEnd ? ending : (byStart[begun] ?? 0);
      if (isEnd) ended++;
      else begun++;
      const rank = rankOf(stay);
      if (rank < 0) continue;
      const start = starts[stay] ?? 0;
      const end = ends[stay] ?? 0;
      // Before time 0, requests that ended in the last window are missing.
      if (!isEnd && start >= 0) company.noteStay(rank, likenesses[stay]?.number ?? 0, end - start);
      const time = isEnd ? end : start;
      company.change(time - now, rank, isEnd ? -1 : 1);
      now = time;
    }
  }
}

/** Each stratum's mean costs one of its stays. */
function centred(strata: readonly Stratum[], other: number): Record<'count' | 'xx' | 'xy' | 'yy', number> {
  const sums = { count: 0, xx: 0, xy: 0, yy: 0 };
  for (const { count, y, yy, x, xx, xy } of strata) {
    const ofOther = x[other] ?? 0;
    sums.count += count - 1;
    sums.xx += Math.max(0, (xx[other] ?? 0) - ofOther ** 2 / count);
    sums.xy += (xy[other] ?? 0) - (ofOther * y) / count;
    sums.yy += Math.max(0, yy - y ** 2 / count);
  }
  return sums;
}
