/** What holds for a station at every load: its servers, its discipline, and how its demand moves. */
import { sum } from '@kneepoint/solver';
import {
  mergeDepartures,
  mergeStations,
  type Departures,
  type StationSummary,
  type WindowSummary,
} from '@kneepoint/windows';
import { crowdingOf, isFlat, type DemandShape } from '../demand/curve';
import { DEFAULT_METHOD, fitShape, type DemandMethod } from '../demand/fit-shape';
import type { LoadEvidence, Rate } from '../demand/slope-evidence';
import { populationsOf } from '../fitting/populations';
import { countServers, type ServerCount } from './count-servers';
import {
  demandError,
  departuresOf,
  hasStarts,
  isNonExponential,
  isShared,
  serviceSamples,
  variabilityOf,
  workDone,
} from './service';

/** A load with fewer visits than this says too little about demand. */
const FEWEST_VISITS = 30;

/** Variability this near 1 is taken as exponential: by the rates, and by the model, which approximates any other. */
const [RATE_MARGIN, MODEL_MARGIN] = [0.15, 0.3];

export interface StationTraits extends ServerCount {
  name: string;
  isShared: boolean;
  /** Only where service is in turn and plainly not exponential. */
  variability?: number | undefined;
  /** Absent at a delay. */
  shape?: DemandShape | undefined;
  /** Whether its demand is of the kind found to differ from run to run, beyond sampling error. */
  wanders?: boolean;
}

interface Sighting {
  station: StationSummary;
  window: WindowSummary;
}

/** Each summary is of one load. */
export function learnStations(loads: readonly WindowSummary[], method = DEFAULT_METHOD): StationTraits[] {
  const sightings = new Map<string, Sighting[]>();
  for (const window of loads) {
    for (const station of window.stations) {
      sightings.set(station.name, [...(sightings.get(station.name) ?? []), { station, window }]);
    }
  }
  return [...sightings.values()].map((each) => learnStation(each, method));
}

function learnStation(sightings: readonly Sighting[], method: DemandMethod): StationTraits {
  const station = sightings.map((each) => each.station).reduce(mergeStations);
  const parts = sightings.flatMap((each) => departuresOf(each.station, each.window) ?? []);
  const departures = parts.length === sightings.length ? parts.reduce(mergeDepartures) : undefined;
  const counted = countServers(
    station,
    hasStarts(station),
    sum(sightings, ({ window }) => window.duration),
  );
  // Beside long batch jobs, a longer queue holds more short ones, and so completes faster just as more servers would.
  const isMisleading = counted.basis === 'inferred' && sightings.some(hasBatchJobs);
  const count: ServerCount = isMisleading ? { servers: 1, basis: 'inferred', range: [1, counted.range[1]] } : counted;
  const { servers } = count;
  const traits = { name: station.name, ...count, isShared: isShared(station, departures, servers) };
  const samples = serviceSamples(station, departures, servers);
  const isGeneral = !traits.isShared && isNonExponential(samples, MODEL_MARGIN);
  const general = { variability: isGeneral ? (variabilityOf(samples) ?? undefined) : undefined };
  if (servers === 'infinite') return { ...traits, ...general };

  // Steady service completes faster under a long queue, since the job in service is then further along. That would
  // pass for falling demand, so such a station is timed by whole services, or else only from load to load.
  // Declared servers that stood idle beside a queue did not work slowly: they were not there.
  const seen = hasStarts(station) ? countServers({ ...station, declaredServers: undefined }, true, 0) : count;
  const working = seen.basis === 'observed' ? Math.min(servers, Number(seen.servers)) : servers;
  const isMemoryless = traits.isShared || !isNonExponential(samples, RATE_MARGIN);
  const ratesOf = isMemoryless ? ratesByQueueLength : servers === 1 ? ratesByService : (): Rate[] => [];
  const loads = sightings
    .filter((each) => each.station.stays.count >= FEWEST_VISITS && each.window.responses.count > 0)
    .map(({ station: part, window }): LoadEvidence => {
      // Where classes are fixed in number, a longer queue holds a different mix, and its rate says nothing of load.
      const own = populationsOf(window).length > 1 ? undefined : departuresOf(part, window);
      return {
        rates: own ? ratesOf(own, part, working) : [],
        anchor: anchorOf(part, window, servers),
        demand: workDone(part, servers) / window.responses.count,
        error: demandError(part, window, servers),
      };
    })
    .filter(({ demand }) => demand > 0);
  const spread = Math.max(0.05, variabilityOf(servers === 1 && departures ? departures.gaps : samples) ?? 1);
  const isTextbook = isMemoryless && !traits.isShared;
  const variability = isTextbook ? 1 : isMemoryless ? Math.max(1, spread) : spread;
  const shape = fitShape(loads, { variability, isExact: isMemoryless, isTextbook }, method);
  return {
    ...traits,
    ...general,
    shape,
    wanders: !isTextbook || !isFlat(shape),
  };
}

function hasBatchJobs({ station, window }: Sighting): boolean {
  return populationsOf(window).some(
    ({ kind, totals }) =>
      (kind === 'batch' || kind === 'silent') && totals.usage.some(([name]) => name === station.name),
  );
}

function ratesByQueueLength(departures: Departures, { byQueueLength }: StationSummary, servers: number): Rate[] {
  const counts = new Map(departures.byQueueLength);
  return byQueueLength.map(([jobs, seconds]) => ({
    crowding: crowdingOf(jobs, servers),
    seconds: seconds * Math.min(jobs, servers),
    count: counts.get(jobs) ?? 0,
  }));
}

function ratesByService({ gapsByQueueLength }: Departures): Rate[] {
  return gapsByQueueLength.map(([crowding, seconds, count]) => ({ crowding, seconds, count }));
}

/** Rows of [crowding, share of completions]. */
export function anchorOf(station: StationSummary, window: WindowSummary, servers: number): [number, number][] {
  const departed = departuresOf(station, window)?.byQueueLength ?? [];
  const rows = departed.length > 0 ? departed : station.byQueueLength.map(([jobs, , count]) => [jobs, count] as const);
  const total = sum<readonly [number, number]>(rows, ([, count]) => count);
  return total > 0 ? rows.map(([jobs, count]) => [crowdingOf(jobs, servers), count / total]) : [[1, 1]];
}
