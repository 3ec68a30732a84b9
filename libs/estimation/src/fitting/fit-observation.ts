import { MOST_VARIABILITY, findNamed, type Model, type Station } from '@kneepoint/model';
import { ALLOWANCE, NEAR_BOTTLENECK } from '@kneepoint/priors';
import { finding, type Finding } from '@kneepoint/wording';
import { countedRequests } from '../counters/complete-stations';
import { classErrorOf, meterError } from '../counters/counted-demand';
import { modelCounted, reserveOf } from '../counters/counted-station';
import { anchored, widened } from '../demand/curve';
import { fitFailures } from '../failures';
import type { Fit, FittedFlows, FittedStation } from '../fit';
import { fitMemory, type MemoryOptions } from '../memory/fit-memory';
import { isCounted, type Observation, type RequestEvidence } from '../observation';
import { estimateStation, type StationEstimate } from '../stations/estimate-station';
import { learnStations, type StationTraits } from '../stations/learn-station';
import { serviceHistogramOf } from '../stations/service-histogram';
import { hasStarts, variabilityOf } from '../stations/stays';
import { anchorOf, demandError, visitDispersion, workDone } from '../stations/work';
import { usageAt } from '../usage';
import { arrangeStations } from './arrange-stations';
import { estimateLoad, type LoadEstimate } from './estimate-load';
import { findObstacle } from './find-obstacle';
import { fitClasses, type ModelledStation } from './fit-classes';
import { populationsOf, type Population } from './populations';

/** Shorter than this is what subtracting two equal timestamps leaves behind. */
const ROUNDING_NOISE = 1e-12;

export type Allowance = typeof ALLOWANCE;

export interface FitOptions extends MemoryOptions {
  /** What other loads have taught. A station that is not among them is learnt from this observation. */
  traits?: readonly StationTraits[] | undefined;
  /** In place of the prior, so that its calibration can be tested again. */
  allowance?: Allowance | undefined;
}

export interface Estimation {
  observation: Observation;
  /** Beside counters, time that no station explains is a delay, and so the response observed is no test of the model. */
  isResponseMeasured: boolean;
  load: LoadEstimate;
  populations: Population[];
  estimates: StationEstimate[];
  /** Those that did work, and so are in the model. */
  stations: ModelledStation[];
  traits: StationTraits[];
  fit: Fit | { obstacle: Finding };
  /** About the load, and about memory. */
  findings: Finding[];
}

/** A model of what was observed, or the reason there can be none. No demand depends on the observed response time. */
export function fitObservation(observation: Observation, options: FitOptions = {}): Estimation {
  const { requests } = observation;
  const findings: Finding[] = [];
  const populations = populationsOf(requests);
  const load = estimateLoad(observation, populations, findings);
  const traits = withStrangers(options.traits ?? [], observation);
  const estimated = estimateStations(observation, traits, populations);
  const { flows, estimates, stations, isResponseMeasured } = arrangeStations(estimated, observation, {
    populations,
    load,
  });
  const found = { observation, load, populations, estimates, stations, isResponseMeasured, traits, findings };
  const obstacle = findObstacle(observation, load, estimates, stations.length);
  if (obstacle) return { ...found, fit: { obstacle } };

  const { classes, ...mix } = fitClasses(populations, stations, observation.duration, load);
  const failures = fitFailures(observation, stations);
  const model = modelOf(classes, load, withDisciplines(stations, Boolean(classes)));
  const { memory, obstacle: memoryObstacle } = fitMemory(model, requests, options);
  if (memoryObstacle) findings.push(finding('memory-not-modelled', { obstacle: memoryObstacle }));
  const fit: Fit = {
    model,
    ...mix,
    ...(observation.counted && !requests && { requests: countedRequests(stations, observation.counted.kinds) }),
    stations: stations.map((each) => fitStation(each, observation, options.allowance ?? ALLOWANCE, flows)),
    thinkError: thinkErrorOf(requests),
    memory,
    ...(flows && !memory && { flows }),
    ...(failures && { failures }),
  };
  return Object.assign(found, { fit });
}

function withStrangers(known: readonly StationTraits[], observation: Observation): StationTraits[] {
  const strangers = observation.resources.filter(({ name }) => !findNamed(known, name));
  if (strangers.length === 0) return [...known];
  return [...known, ...learnStations([{ ...observation, resources: strangers }])];
}

function estimateStations(
  observation: Observation,
  known: readonly StationTraits[],
  populations: readonly Population[],
): Pick<Estimation, 'estimates' | 'stations'> {
  const background = populations.find(({ kind }) => kind === 'silent')?.totals;
  const estimates: StationEstimate[] = [];
  const stations: ModelledStation[] = [];
  for (const resource of observation.resources) {
    const traits = findNamed(known, resource.name);
    if (!traits) continue;
    if (isCounted(resource)) {
      const { estimate, station } = modelCounted(resource, observation, traits);
      estimates.push(estimate);
      if (station) stations.push(station);
      continue;
    }
    const estimate = estimateStation(resource, observation, traits, background && usageAt(resource.name, background));
    estimates.push(estimate);

    const { name, servers, visits, serviceTime } = estimate;
    const isVisited =
      populations.length > 1 && resource.stays ? populations.some(({ totals }) => usageAt(name, totals)) : visits;
    if (!isVisited || serviceTime === null || serviceTime < ROUNDING_NOISE) continue;
    const kind = estimate.kind === 'delay' && servers !== 'infinite' ? 'service' : estimate.kind;
    const station = { name, kind, visits: visits ?? 0, serviceTime, servers };
    stations.push({ station, resource, traits, serviceTime, duration: observation.duration });
  }
  return { estimates, stations };
}

function thinkErrorOf(requests: RequestEvidence | undefined): number {
  if (!requests || requests.thinks.count < 2) return 0;
  return Math.sqrt((variabilityOf(requests.thinks) ?? 1) / requests.thinks.count);
}

function modelOf(
  classes: Model['classes'],
  { users, thinkTime, arrivalRate }: LoadEstimate,
  stations: Station[],
): Model {
  if (classes) return { classes, stations };
  if (users === null || thinkTime === null) return { arrivalRate: arrivalRate ?? 0, stations };
  return { users, thinkTime: thinkTime < ROUNDING_NOISE ? 0 : thinkTime, stations };
}

function withDisciplines(stations: readonly ModelledStation[], hasClasses: boolean): Station[] {
  const loadOn = ({ station: { visits, serviceTime, servers = 1 } }: ModelledStation): number =>
    servers === 'infinite' ? 0 : (visits * serviceTime) / servers;
  const top = Math.max(...stations.map(loadOn));
  return stations.map((each) => {
    const { isShared, variability } = each.traits;
    const { name, kind, visits, serviceTime, servers } = each.station;
    const station: Station = { name, kind, serviceTime, servers };
    if (!hasClasses) station.visits = visits;
    if (each.station.overlap) station.overlap = each.station.overlap;
    // Where stays have a `start`, each turn is a visit of its own, and turns are served in order.
    const { stays } = each.resource;
    const hasTurns = !hasClasses && stays !== undefined && hasStarts(stays);
    // Variability makes the whole solution approximate, so it is kept only where it tells.
    const variabilityTells = !hasClasses && (servers === 'infinite' || loadOn(each) >= NEAR_BOTTLENECK * top);
    if (isShared && !hasTurns) station.discipline = 'processor-sharing';
    else if (variability !== undefined && variabilityTells)
      station.variability = Math.min(variability, MOST_VARIABILITY);
    return station;
  });
}

function fitStation(
  { resource, traits }: ModelledStation,
  observation: Observation,
  allowance: Allowance,
  flows: FittedFlows | undefined,
): FittedStation {
  const { name, servers, range, shape, isShared } = traits;
  // Such a pool's time is that of what is done while it is held, and moves with that.
  const isHeld = flows?.pools.some((pool) => pool.name === name);
  const error = resource.meter
    ? meterError(resource.meter, traits.counted)
    : demandError(resource, observation, servers);
  return {
    name,
    isShared,
    error: Math.hypot(error, traits.wanders ? allowance.level : 0),
    // Counters show no routes, and a request is taken to pass each of their stations in turn.
    visitDispersion: observation.counted && !resource.stays ? 0 : visitDispersion(resource, observation),
    serviceHistogram: serviceHistogramOf(resource, traits),
    ...(resource.tenants && { tenants: resource.tenants }),
    ...(isCounted(resource) && {
      reserve: reserveOf(resource, traits),
      ...(resource.meter.counted.copies > 1 && { copies: resource.meter.counted.copies }),
      classError: classErrorOf(observation.counted?.kinds ?? [], traits.counted),
    }),
    curve:
      shape && servers !== 'infinite' && !isHeld
        ? anchored(widened(shape, traits.wanders ? allowance.slope : 0), anchorOf(resource, observation, servers))
        : undefined,
    alternatives: range
      .filter((other) => other !== servers)
      .map((other) => ({ servers: other, factor: workDone(resource, other) / workDone(resource, servers) })),
  };
}
