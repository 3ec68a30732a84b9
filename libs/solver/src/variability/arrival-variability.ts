/**
 * How the variability of arrivals spreads through a network (Sevcik and others, in Allen 1980, Fig 8). With C the
 * squared coefficient of variation of the time between events in a stream, and u a station's utilisation:
 *
 *     departures          1 + u^2 (Cs - 1) + (1 - u^2) (Ca - 1)
 *     a split of share p  1 + p (C - 1)
 *     a merge of shares   1 + sum of share^2 (C - 1)
 *
 * Two refinements are Whitt's. With m servers the service term is divided by the root of m. And visits that follow
 * one another at the same station are taken as one longer service, which leaves its queue as it is but is not mistaken
 * for independent arrivals.
 */
import type { Workload } from '@kneepoint/model';
import { canQueue, limitingDemand, type StationDemand } from '../network/demands';
import { zeros } from '../numerics/zeros';
import { streamsOf, type Streams } from './streams';

const TOLERANCE = 1e-13;

/** Links followed in all, which bounds the time spent on a large or barely damped network. */
const MOST_WORK = 2e8;

export class ArrivalVariability {
  private readonly streams: Streams;
  /** Each station's service variability, with its repeat visits joined. */
  readonly services: number[];
  private readonly excess: Float64Array;

  private work = 0;

  constructor(
    private readonly stations: readonly StationDemand[],
    private readonly load: Workload,
    private readonly external: number,
  ) {
    this.streams = streamsOf(stations, load);
    const { leaving } = this.streams;
    this.services = stations.map(({ variability }, index) => 1 + leaving[index]! * (variability - 1));
    this.excess = zeros(leaving.length);
  }

  get isExhausted(): boolean {
    return this.work >= MOST_WORK;
  }

  /** Each station's, at this many interactions a second. */
  at(throughput: number): number[] {
    // Departures have an excess over 1 of own + passed * (the excess of arrivals).
    const nodes = this.stations.map((station, index) => {
      if (!canQueue(station)) return { own: 0, passed: 1 };
      const squared = Math.min(1, throughput * limitingDemand(station)) ** 2;
      const service = station.isShared ? 0 : (this.services[index]! - 1) / Math.sqrt(station.constantFrom);
      return { own: squared * service, passed: 1 - squared };
    });
    // Many users thinking apart make a Poisson stream, whatever reached them.
    nodes.push({ own: this.external - 1, passed: this.load.users !== undefined && this.load.thinkTime === 0 ? 1 : 0 });

    const { excess, streams } = this;
    let change = Infinity;
    const departing = (from: number): number => nodes[from]!.own + nodes[from]!.passed * excess[from]!;
    const arrive = (to: number, total: number): void => {
      change = Math.max(change, Math.abs(total - excess[to]!) / (1 + Math.abs(total)));
      excess[to] = total;
    };
    while (change > TOLERANCE && !this.isExhausted) {
      change = 0;
      streams.sweep(departing, arrive);
      this.work += streams.links;
    }
    return this.stations.map((_, index) => Math.max(0, 1 + excess[index]!));
  }
}
