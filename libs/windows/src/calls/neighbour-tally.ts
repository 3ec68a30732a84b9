/**
 * Whether a station's stays are longer while another station has work. A long stay meets more of everything, so the
 * company is counted as a stay begins. Stays are compared only with like ones: from the same place in a request, and
 * with as many beside them at their own station.
 */
import { sortNearly } from '@kneepoint/trace';
import type { Calls } from './call-summary';
import { compareRows } from '../rows';

/** The busiest. */
const MOST_STATIONS = 8;

interface Stay {
  start: number;
  end: number;
  place: object;
  station: Station;
}

interface Station {
  name: string;
  seconds: number;
  /** Its place among the busiest, once they are known, or -1. */
  rank: number;
}

/** Sums over like stays. x and its products are by the other station. */
interface Stratum {
  count: number;
  y: number;
  yy: number;
  x: Float64Array;
  xx: Float64Array;
  xy: Float64Array;
}

export class NeighbourTally {
  private readonly stations = new Map<string, Station>();
  /** Nearly in order of time, as their requests are. */
  private readonly stays: Stay[] = [];

  /** `place` is the same object for stays from the same place in a request. */
  add(name: string, place: object, start: number, end: number): void {
    let station = this.stations.get(name);
    if (!station) {
      station = { name, seconds: 0, rank: -1 };
      this.stations.set(name, station);
    }
    station.seconds += end - start;
    if (end > start) this.stays.push({ start, end, place, station });
  }

  rows(): Calls['neighbours'] {
    if (this.stations.size < 2) return [];
    const byTime = [...this.stations.values()].sort((left, right) => right.seconds - left.seconds);
    for (const [rank, station] of byTime.entries()) station.rank = rank < MOST_STATIONS ? rank : -1;
    const busiest = byTime.slice(0, MOST_STATIONS);
    const stays = this.stays.filter(({ station }) => station.rank >= 0);
    const { strata, together } = sweep(stays, busiest.length);
    return busiest
      .flatMap(({ name }, station) =>
        busiest.flatMap(({ name: otherName }, other): Calls['neighbours'] => {
          if (other === station) return [];
          const { count, xx, xy, yy } = centred(strata[station] ?? [], other);
          const busy = together[station * busiest.length + station] ?? 0;
          return [[name, otherName, count, xx, xy, yy, busy, together[station * busiest.length + other] ?? 0]];
        }),
      )
      .sort((left, right) => compareRows(left, right, 2));
  }
}

/** `together` is a square of the seconds that each two stations were both busy. */
function sweep(stays: Stay[], size: number): { strata: Stratum[][]; together: Float64Array } {
  const byEnd = sortNearly(stays.slice(), (left, right) => left.end - right.end || byRank(left, right));
  const byStart = sortNearly(stays, (left, right) => left.start - right.start || byRank(left, right));
  const present = new Int32Array(size);
  const together = new Float64Array(size * size);
  const strata = Array.from({ length: size }, (): Stratum[] => []);
  const byPlace = new Map<object, Stratum[]>();
  let now = 0;
  let ended = 0;
  const change = (time: number, station: number, by: number): void => {
    for (let row = 0; row < size; row++) {
      for (let column = 0; present[row] && column < size; column++)
        if (present[column]) together[row * size + column] = (together[row * size + column] ?? 0) + time - now;
    }
    now = time;
    present[station] = (present[station] ?? 0) + by;
  };
  const endUntil = (time: number): void => {
    for (let next = byEnd[ended]; next && next.end <= time; next = byEnd[++ended])
      change(next.end, next.station.rank, -1);
  };

  for (const stay of byStart) {
    const { start, end, place } = stay;
    const station = stay.station.rank;
    endUntil(start);
    // Before time 0, requests that ended in the last window are missing.
    if (start < 0) {
      change(start, station, 1);
      continue;
    }
    const beside = present[station] ?? 0;
    const alike = byPlace.get(place) ?? [];
    if (alike.length === 0) byPlace.set(place, alike);
    let stratum = alike[beside];
    if (!stratum) {
      const sums = (): Float64Array => new Float64Array(size);
      stratum = { count: 0, y: 0, yy: 0, x: sums(), xx: sums(), xy: sums() };
      alike[beside] = stratum;
      strata[station]?.push(stratum);
    }
    addStay(stratum, Math.log(end - start), present, beside);
    change(start, station, 1);
  }
  endUntil(Infinity);
  return { strata, together };
}

function byRank(left: Stay, right: Stay): number {
  return left.station.rank - right.station.rank;
}

function addStay(stratum: Stratum, y: number, present: Int32Array, beside: number): void {
  stratum.count++;
  stratum.y += y;
  stratum.yy += y * y;
  for (let other = 0; other < present.length; other++) {
    const jobs = present[other] ?? 0;
    if (jobs === 0) continue;
    const x = Math.log1p(jobs / (1 + beside));
    stratum.x[other] = (stratum.x[other] ?? 0) + x;
    stratum.xx[other] = (stratum.xx[other] ?? 0) + x * x;
    stratum.xy[other] = (stratum.xy[other] ?? 0) + x * y;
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
