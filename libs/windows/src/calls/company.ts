/** Follows how many jobs each of a few stations has, and notes the company that each stay finds as it begins. */

/** Sums over like stays. x and its products are by the other station. */
export interface Stratum {
  count: number;
  y: number;
  yy: number;
  x: number[];
  xx: number[];
  xy: number[];
}

/** Logarithms of the company are looked up below this many jobs. */
const FEW_JOBS = 16;

const COMPANY = Float64Array.from({ length: FEW_JOBS ** 2 }, (_, index) =>
  Math.log1p((index % FEW_JOBS) / (1 + Math.floor(index / FEW_JOBS))),
);

export class Company {
  /** By station. */
  readonly strata: Stratum[][];
  private readonly present: Int32Array;
  /** A bit for each station that has a job. */
  private busy = 0;
  /** By those bits. */
  private readonly seconds: Float64Array;
  /** By place in a request, and then by the jobs beside a stay at its own station. */
  private readonly alike: (Stratum | undefined)[][];

  constructor(stations: number, places: number) {
    this.strata = Array.from({ length: stations }, () => []);
    this.present = new Int32Array(stations);
    this.seconds = new Float64Array(1 << stations);
    this.alike = Array.from({ length: places }, () => []);
  }

  /** For which both had a job. */
  secondsTogether(station: number, other: number): number {
    const both = (1 << station) | (1 << other);
    let total = 0;
    for (let busy = both; busy < this.seconds.length; busy++) {
      if ((busy & both) === both) total += this.seconds[busy] ?? 0;
    }
    return total;
  }

  /** `elapsed` is the time since the last change. */
  change(elapsed: number, station: number, by: number): void {
    const jobs = (this.present[station] ?? 0) + by;
    this.seconds[this.busy] = (this.seconds[this.busy] ?? 0) + elapsed;
    this.present[station] = jobs;
    this.busy = jobs === 0 ? this.busy & ~(1 << station) : this.busy | (1 << station);
  }

  /** To be called before the change that the stay makes. */
  noteStay(station: number, place: number, seconds: number): void {
    const { present } = this;
    const beside = present[station] ?? 0;
    const stratum = this.alike[place]?.[beside] ?? this.begin(station, place, beside);
    const y = Math.log(seconds);
    stratum.count++;
    stratum.y += y;
    stratum.yy += y * y;
    for (let other = 0; other < present.length; other++) {
      const jobs = present[other] ?? 0;
      if (jobs === 0) continue;
      const x = companyOf(jobs, beside);
      stratum.x[other] = (stratum.x[other] ?? 0) + x;
      stratum.xx[other] = (stratum.xx[other] ?? 0) + x * x;
      stratum.xy[other] = (stratum.xy[other] ?? 0) + x * y;
    }
  }

  private begin(station: number, place: number, beside: number): Stratum {
    const sums = (): number[] => new Array<number>(this.present.length).fill(0);
    const stratum = { count: 0, y: 0, yy: 0, x: sums(), xx: sums(), xy: sums() };
    const alike = this.alike[place] ?? [];
    alike[beside] = stratum;
    this.strata[station]?.push(stratum);
    return stratum;
  }
}

function companyOf(jobs: number, beside: number): number {
  return jobs < FEW_JOBS && beside < FEW_JOBS
    ? (COMPANY[beside * FEW_JOBS + jobs] ?? 0)
    : Math.log1p(jobs / (1 + beside));
}
