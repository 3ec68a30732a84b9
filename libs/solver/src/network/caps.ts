/**
 * A cap on the jobs admitted to a group of stations, through a flow-equivalent server (Chandy, Herzog and Woo).
 * The group is solved alone for each population up to the limit, and stands in the network as one station with those
 * rates, the last holding beyond. This takes the group to settle between admissions, so it is an approximation
 * unless the cap never binds.
 */
import type { Cap } from '@kneepoint/model';
import { dot, highest, sum } from '../numerics/basics';
import { leaveOneOut } from '../numerics/leave-one-out';
import { addStation, joinedPace } from '../product-form/add-station';
import { delayPace, partition } from '../product-form/closed-network';
import type { Occupancy } from '../product-form/open-queue';
import { limitingDemand, loadDependentStation, type StationDemand } from './demands';
import type { StationState } from './network-state';

/** A cap that costs less throughput than this is not what limits its group. */
const HARMLESS = 0.01;

export class CappedGroup {
  readonly members: StationDemand[];
  readonly server: StationDemand;
  private readonly queues: StationDemand[];
  private readonly delay: number;

  constructor(
    readonly cap: Cap,
    stations: readonly StationDemand[],
  ) {
    const { name, limit } = cap;
    this.members = stations.filter((station) => cap.stations.includes(station.name));
    ({ queues: this.queues, delay: this.delay } = partition(this.members, 0, limit));
    const pace = this.queues.reduce(joinedPace, delayPace(this.delay, limit));
    this.server = { ...loadDependentStation(pace.subarray(1)), name, visits: pace[1]! > 0 ? 1 : 0 };
  }

  /** What to relieve when this group is the bottleneck: the cap, or a station that is full anyway. */
  get culprit(): string {
    const busiest = highest(this.members, limitingDemand);
    return limitingDemand(busiest) > (1 - HARMLESS) * limitingDemand(this.server) ? busiest.name : this.cap.name;
  }

  /** Shares the jobs at the flow-equivalent server among the members and the queue for admission. */
  open(
    { probabilities, tailRatio }: Occupancy,
    throughput: number,
  ): { states: StationState[]; admitted: number; waiting: number } {
    const { limit } = this.cap;
    const inside = new Float64Array(limit + 1);
    let waiting = 0;
    probabilities.forEach((chance, jobs) => {
      inside[Math.min(jobs, limit)]! += chance;
      waiting += chance * Math.max(0, jobs - limit);
    });
    const tail = (probabilities.at(-1)! * tailRatio) / (1 - tailRatio);
    inside[limit]! += tail;
    waiting += tail / (1 - tailRatio);

    const solved = new Map<StationDemand, { queueLength: number; busy: number }>();
    leaveOneOut(this.queues, delayPace(this.delay, limit), joinedPace, (station, others) => {
      const { queueLength, busy } = addStation(others, station);
      solved.set(station, { queueLength: dot(inside, queueLength), busy: dot(inside, busy) });
    });
    const states = this.members.map((station) => {
      const offered = throughput * station.demandAt(1);
      const { queueLength = offered, busy = 0 } = solved.get(station) ?? {};
      return { queueLength, utilization: Math.min(1, station.loadDependent ? busy : offered / station.constantFrom) };
    });
    return { states, admitted: sum(states, (state) => state.queueLength), waiting };
  }
}
