import { MOST_VARIABILITY, type Model } from '@kneepoint/model';
import type { WindowSummary } from '@kneepoint/windows';
import { counted, percent } from '@kneepoint/wording';
import { anchored } from '../demand/curve';
import { RUN_TO_RUN } from '../demand/slope-evidence';
import type { Fit, FittedStation } from '../fit';
import { fitMemory, type MemoryOptions } from '../memory/fit-memory';
import { estimateStation, type StationEstimate } from '../stations/estimate-station';
import { anchorOf, learnStations, type StationTraits } from '../stations/learn-station';
import { demandError, hasStarts, variabilityOf, visitDispersion, workDone } from '../stations/service';
import { usageAt } from './class-demands';
import { estimateLoad, type LoadEstimate } from './estimate-load';
import { fitClasses, type ModelledStation } from './fit-classes';
import { backgroundAt, populationsOf, type Population } from './populations';

/** A mean of fewer exponential times than this is off by more than a fifth, one time in three. */
const FEWEST_INTERACTIONS = 20;

/** Shorter than this is what subtracting two equal timestamps leaves behind. */
const ROUNDING_NOISE = 1e-12;

/** Variability makes the whole solution approximate, so it is kept only at delays and at stations with this share of the top load. */
const NEAR_BOTTLENECK = 0.5;

export interface FitOptions extends MemoryOptions {
  /** What other loads have taught. A station that is not among them is learnt from this window. */
  traits?: readonly StationTraits[] | undefined;
}

export interface WindowFit {
  load: LoadEstimate;
  populations: Population[];
  estimates: StationEstimate[];
  stations: ModelledStation[];
  traits: StationTraits[];
  fit: Fit | { obstacle: string };
  /** About the load, and about memory. */
  warnings: string[];
}

/** The window's model, or the reason there can be none. The observed response time is not among its inputs. */
export function fitWindow(window: WindowSummary, options: FitOptions = {}): WindowFit {
  const warnings: string[] = [];
  const populations = populationsOf(window);
  const load = estimateLoad(window, populations, warnings);
  const known = options.traits ?? [];
  const strangers = window.stations.filter(({ name }) => !known.some((each) => each.name === name));
  const traits = [...known, ...(strangers.length > 0 ? learnStations([{ ...window, stations: strangers }]) : [])];

  const estimates: StationEstimate[] = [];
  const stations: ModelledStation[] = [];
  for (const summary of window.stations) {
    const own = traits.find(({ name }) => name === summary.name);
    if (!own) continue;
    const estimate = estimateStation(summary, window, own, backgroundAt(summary.name, populations));
    estimates.push(estimate);
    const { name, servers, visits, serviceTime } = estimate;
    const isVisited = populations.length > 1 ? populations.some(({ totals }) => usageAt(name, totals)) : visits;
    if (!isVisited || serviceTime === null || serviceTime < ROUNDING_NOISE) continue;
    const kind = estimate.kind === 'delay' && servers !== 'infinite' ? 'service' : estimate.kind;
    stations.push({
      station: { name, kind, visits: visits ?? 0, serviceTime, servers },
      summary,
      traits: own,
      serviceTime,
      queueLength: summary.presentTime / window.duration,
    });
  }

  const found = (fit: WindowFit['fit']): WindowFit => ({
    load,
    populations,
    estimates,
    stations,
    traits,
    warnings,
    fit,
  });
  const obstacle = findObstacle(window, load, stations.length);
  if (obstacle) return found({ obstacle });
  const { classes, ...mix } = fitClasses(populations, stations, window, load);
  const model = modelOf(classes, load, withDisciplines(stations, Boolean(classes)));
  const { thinks } = window;
  const memory = fitMemory(model, window, options);
  if (typeof memory === 'string') warnings.push(`Memory is not modelled: ${memory}.`);
  const fit: Fit = {
    model,
    ...mix,
    stations: stations.map((each) => fitStation(each, window)),
    thinkError: thinks.count > 1 ? Math.sqrt((variabilityOf(thinks) ?? 1) / thinks.count) : 0,
    memory: typeof memory === 'string' ? undefined : memory,
  };
  return found(fit);
}

function modelOf(
  classes: Model['classes'],
  { users, thinkTime, arrivalRate }: LoadEstimate,
  stations: Model['stations'],
): Model {
  if (classes) return { classes, stations };
  if (users === null || thinkTime === null) return { arrivalRate: arrivalRate ?? 0, stations };
  return { users, thinkTime: thinkTime < ROUNDING_NOISE ? 0 : thinkTime, stations };
}

function findObstacle(window: WindowSummary, load: LoadEstimate, stations: number): string | undefined {
  const { responses, thinks, firstRequests, detail } = window;
  if (responses.count === 0) return 'no interaction (an event of kind terminal) ended in this window';
  if (detail?.sampled.count) {
    const { count, standFor } = detail.sampled;
    const kept =
      standFor > 0 ? `about ${percent(responses.count / (responses.count - count + standFor))}` : 'an unknown share';
    return (
      `the trace is sampled, keeping ${kept} of its requests, which hides who waited for whom and would overstate ` +
      'capacity; record a few minutes unsampled'
    );
  }
  if (responses.count < FEWEST_INTERACTIONS) {
    return (
      `too little data, with ${counted(responses.count, 'interaction')} where a model needs ` +
      `${FEWEST_INTERACTIONS}; use a longer --window or a longer trace`
    );
  }
  if (load.arrivalRate === null && (load.users === null || load.thinkTime === null || firstRequests > thinks.count)) {
    return (
      'too few requests follow an earlier one by the same job for think time to be known; ' +
      'use a longer --window, and check that job names a user who returns within --idle-timeout'
    );
  }
  return stations === 0 ? 'no station did any work; events of other kinds than terminal are needed' : undefined;
}

function withDisciplines(stations: readonly ModelledStation[], hasClasses: boolean): Model['stations'] {
  const loadOn = ({ station: { visits, serviceTime, servers = 1 } }: ModelledStation): number =>
    servers === 'infinite' ? 0 : (visits * serviceTime) / servers;
  const top = Math.max(...stations.map(loadOn));
  return stations.map((each) => {
    const { isShared, variability } = each.traits;
    const { name, kind, visits, serviceTime, servers } = each.station;
    const station: Model['stations'][number] = { name, kind, serviceTime, servers };
    if (!hasClasses) station.visits = visits;
    // Where stays have a `start`, each turn is a visit of its own, and turns are served in order.
    if (isShared && (hasClasses || !hasStarts(each.summary))) station.discipline = 'processor-sharing';
    else if (
      !hasClasses &&
      variability !== undefined &&
      (servers === 'infinite' || loadOn(each) >= NEAR_BOTTLENECK * top)
    )
      station.variability = Math.min(variability, MOST_VARIABILITY);
    return station;
  });
}

function fitStation({ summary, traits }: ModelledStation, window: WindowSummary): FittedStation {
  const { name, servers, range, shape, isShared } = traits;
  return {
    name,
    isShared,
    error: Math.hypot(demandError(summary, window, servers), traits.wanders ? RUN_TO_RUN : 0),
    visitDispersion: visitDispersion(summary, window),
    curve: shape && servers !== 'infinite' ? anchored(shape, anchorOf(summary, window, servers)) : undefined,
    alternatives: range
      .filter((other) => other !== servers)
      .map((other) => ({ servers: other, factor: workDone(summary, other) / workDone(summary, servers) })),
  };
}
