import { isFlat, meanStretch, serviceTimesOf, type Fit } from '@kneepoint/estimation';
import { findNamed, type Model, type Station } from '@kneepoint/model';
import { withFlows } from './flows/flow-model';

/** The fit as one model file, in which each demand curve has become its station's `serviceTimes`. */
export function realize(fit: Fit): Model {
  const model = withCurves(fit);
  if (!fit.flows) return model;
  const curved = (fit.stations ?? []).filter((_, index) => model.stations[index]?.serviceTimes);
  return withFlows(
    model,
    fit.flows,
    new Map(curved.map(({ name, curve }) => [name, curve ? 1 / meanStretch(curve) : 1])),
  );
}

function withCurves({ model, stations: fitted = [], memory }: Fit): Model {
  // What changes with load is then the faults, and the curves would count them twice.
  if (memory || fitted.every(({ curve }) => !curve || isFlat(curve))) return model;
  const curved = new Map<string, number>();
  const stations = model.stations.map((station): Station => {
    const { name, kind, visits, serviceTime, servers = 1, discipline, replicas } = station;
    const curve = findNamed(fitted, name)?.curve;
    if (!curve || isFlat(curve) || servers === 'infinite' || serviceTime === undefined) return station;
    curved.set(name, serviceTime);
    return {
      name,
      kind,
      visits,
      serviceTimes: serviceTimesOf(curve, serviceTime, servers),
      discipline,
      ...(replicas && { replicas }),
    };
  });
  if (!model.classes || curved.size === 0) return { ...model, stations };

  // Classes share one list of times, so a longer service has to be written as more visits.
  const classes = model.classes.map((each) => {
    const usages = Object.entries(each.stations ?? {}).map(([name, usage]) => {
      const common = curved.get(name);
      return [
        name,
        common ? { visits: ((usage.visits ?? 0) * (usage.serviceTime ?? common)) / common } : usage,
      ] as const;
    });
    return { ...each, stations: Object.fromEntries(usages) };
  });
  return { ...model, stations, classes };
}

/** Rows of [station, seconds an interaction if it had the station to itself]. With classes, seconds a visit. */
export function demandsAlone({ model, stations, flows }: Fit): [string, number][] {
  return model.stations.flatMap(({ name, visits = 1, serviceTime = 0 }, index): [string, number][] => {
    // A pool that is held has no demand but that of the stations within.
    if (flows?.pools.some((pool) => pool.name === name)) return [];
    const curve = stations?.[index]?.curve;
    return [[name, (visits * serviceTime) / (curve ? meanStretch(curve) : 1)]];
  });
}
