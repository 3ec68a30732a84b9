/** Queue-length distributions (Moore 1971, III.3). A station's weight times that of all the others with the rest. */
import type { StationDemand } from '../network/demands';
import { leaveOneOut } from '../numerics/leave-one-out';
import { checkSize } from '../numerics/limits';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import { joinedPace } from './add-station';
import { delayPace, partition } from './closed-network';
import type { Occupancy } from './open-queue';

const NEGLIGIBLE = 1e-12;
const LONGEST_TAIL = 100_000;
const MOST_FOR_DELAYS = 1e8;

/** For the stations in `wanted` that jobs visit, with a whole number of users. */
export function closedOccupancies(
  stations: readonly StationDemand[],
  thinkTime: number,
  users: number,
  wanted = stations,
): Map<StationDemand, Float64Array> {
  const { queues, delay } = partition(stations, thinkTime, users);
  const chosen = queues.filter((station) => wanted.includes(station));
  const occupancies = new Map<StationDemand, Float64Array>();
  const record = (station: StationDemand, others: Float64Array): void => {
    // With nowhere else to be, every job is here.
    if (others[1] === 0) occupancies.set(station, new Float64Array(users + 1).fill(1, users));
    else
      occupancies.set(
        station,
        probabilitiesFromRatios(users, (jobs) => station.demandAt(jobs) / others[users - jobs + 1]!),
      );
  };
  const unchosen = queues.filter((station) => !chosen.includes(station));
  leaveOneOut(chosen, unchosen.reduce(joinedPace, delayPace(delay, users)), joinedPace, record);

  const delays = wanted.filter((station) => station.visits > 0 && !queues.includes(station));
  checkSize(['users'], 'users times delays times queues', users * delays.length * queues.length, MOST_FOR_DELAYS);
  for (const station of delays) {
    const others = partition(
      stations.filter((each) => each !== station),
      thinkTime,
      users,
    );
    record(station, queues.reduce(joinedPace, delayPace(others.delay, users)));
  }
  return occupancies;
}

/** As a plain list, without the negligible end. */
export function listed({ probabilities, tailRatio }: Occupancy): number[] {
  const list = Array.from(probabilities);
  for (let added = 0; added < LONGEST_TAIL && list.at(-1)! * tailRatio > NEGLIGIBLE * (1 - tailRatio); added++) {
    list.push(list.at(-1)! * tailRatio);
  }
  for (let dropped = 0; (dropped += list.at(-1)!) < NEGLIGIBLE;) list.pop();
  return list;
}
