/** Where a closed network saturates, by Kleinrock's measure and by Moore's (1971, equation 13.1). */
import { canQueue, unloadedTime, type StationDemand } from './demands';

/** Limiting demands closer than this are a tie. */
const TIE = 1e-12;

export interface Saturation {
  /** Kleinrock's N*, where the light-load and heavy-load asymptotes of response time cross. */
  users: number | null;
  /** The station that limits throughput. */
  bottleneck: string | null;
  /** Moore's K: the users found away from the bottleneck as load grows without limit. */
  mooreUsers: number | null;
  /** Interactions a second that the bottleneck can pass. */
  throughput: number | null;
}

export const UNKNOWN_SATURATION: Saturation = { users: null, bottleneck: null, mooreUsers: null, throughput: null };

/** Adds a warning for whatever it has to leave null. */
export function findSaturation(stations: readonly StationDemand[], thinkTime: number, warnings: string[]): Saturation {
  const queues = stations.filter(canQueue);
  if (queues.length === 0) {
    warnings.push('Every station is a delay, so the model never saturates.');
    return { ...UNKNOWN_SATURATION };
  }
  const bottleneck = queues.reduce((worst, each) => (limitingDemand(each) > limitingDemand(worst) ? each : worst));
  const throughput = 1 / limitingDemand(bottleneck);
  const others = queues.filter((station) => station !== bottleneck);

  const tied = others.filter((station) => limitingDemand(station) * throughput > 1 - TIE);
  if (tied.length > 0) {
    const names = [bottleneck, ...tied].map((station) => JSON.stringify(station.name)).join(', ');
    warnings.push(`${names} saturate together, so all need relief and Moore's measure is unbounded.`);
  }
  const delayed = throughput * (thinkTime + unloadedTime(stations.filter((station) => !canQueue(station))));
  return {
    users: (thinkTime + unloadedTime(stations)) * throughput,
    bottleneck: bottleneck.name,
    mooreUsers:
      tied.length > 0 ? null : others.reduce((sum, station) => sum + openQueueLength(station, throughput), delayed),
    throughput,
  };
}

function limitingDemand(station: StationDemand): number {
  return station.demandAt(station.constantFrom);
}

/** Mean jobs at a station fed by a Poisson stream, which is how a saturated bottleneck feeds the others. */
function openQueueLength(station: StationDemand, throughput: number): number {
  // Running ratios, because the weights themselves overflow with many servers.
  let shareOfLastState = 1;
  let mean = 0;
  for (let jobs = 1; jobs < station.constantFrom; jobs++) {
    const added = shareOfLastState * throughput * station.demandAt(jobs);
    shareOfLastState = added / (1 + added);
    mean = (mean + added * jobs) / (1 + added);
    if (added === 0) return mean;
  }
  const load = throughput * limitingDemand(station);
  const tail = (shareOfLastState * load) / (1 - load);
  return (mean + tail * (station.constantFrom + load / (1 - load))) / (1 + tail);
}
