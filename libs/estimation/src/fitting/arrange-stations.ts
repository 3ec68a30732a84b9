/** How the stations' times lie along a request: by its spans where they tell, and otherwise by what counters imply. */
import { sum } from '@kneepoint/solver';
import { needsFlows } from '../calls/evidence';
import { fitFlows } from '../calls/fit-flows';
import { demandsOf } from '../calls/steps';
import { completeStations, withUsage, withWeights } from '../counters/complete-stations';
import { ELSEWHERE } from '../counters/evidence';
import { shareTime } from '../counters/share-time';
import type { FittedFlows } from '../fit';
import type { Observation } from '../observation';
import type { StationEstimate } from '../stations/estimate-station';
import type { LoadEstimate } from './estimate-load';
import type { ModelledStation } from './fit-classes';
import type { Population } from './populations';

interface Stations {
  estimates: StationEstimate[];
  stations: ModelledStation[];
}

export function arrangeStations(
  estimated: Stations,
  observation: Observation,
  crowd: { populations: Population[]; load: LoadEstimate },
): Stations & { isResponseMeasured: boolean; flows?: FittedFlows } {
  const { calls, counted } = observation;
  const { populations, load } = crowd;
  const hasFlows = calls && estimated.stations.length > 0 && (counted !== undefined || needsFlows(calls));
  if (!counted && !hasFlows) return { isResponseMeasured: false, ...estimated };

  const stations = counted ? withWeights(estimated.stations, observation) : estimated.stations;
  const weighed = { ...estimated, stations };
  if (!hasFlows)
    return completeStations(weighed, observation, populations, shareTime(stations, observation, load.users));

  const flows = fitFlows(observation, calls, withUsage(stations, populations), crowd);
  const delays = flows.byPopulation.map((flow) => demandsOf(flow).get(ELSEWHERE) ?? 0);
  const elsewhere = sum(delays, Number) / delays.length;
  const shared = { overlaps: new Map<string, number>(), elsewhere, isMeasured: counted !== undefined };
  return { ...completeStations(weighed, observation, populations, shared), flows };
}
