/** What-ifs on a fit's flows, and on those of a model file. */
import { isVisit, mapSteps, scaleVisits, walkSteps, type Fit, type FittedStep } from '@kneepoint/estimation';
import { findNamed, type Model } from '@kneepoint/model';

/** A kind of request that is never made still has a response time. */
const RAREST = 1e-12;

/** The traced services that are no station, since their work is that of the processors they run on. Busiest first. */
export function hostedServices({ flows, model }: Fit): string[] {
  const times = new Map<string, number>();
  walkSteps(flows?.byPopulation.flat() ?? [], ({ service, serviceTime = 0 }, { runs }) => {
    if (service !== undefined) times.set(service, (times.get(service) ?? 0) + runs * serviceTime);
  });
  for (const { name } of model.stations) times.delete(name);
  return [...times].sort(([, left], [, right]) => right - left).map(([service]) => service);
}

/** Each name is a station, a service, or a pool. A pool has no time of its own, so all that is done holding it changes. */
export function scaleFlows(fit: Fit, factors: ReadonlyMap<string, number>): Fit {
  if (!fit.flows) {
    if (!hasFlows(fit.model)) return fit;
    return {
      ...fit,
      model: [...factors].reduce((model, [name, factor]) => scaleModelFlows(model, name, factor), fit.model),
    };
  }
  const scale = (flow: FittedStep[]): FittedStep[] =>
    scaleVisits(flow, ({ visit, service = visit }, { holds }) => {
      let factor = factors.get(visit) ?? 1;
      if (service !== visit) factor *= factors.get(service) ?? 1;
      for (const pool of holds) factor *= factors.get(pool) ?? 1;
      return factor;
    });
  return { ...fit, flows: { pools: fit.flows.pools, byPopulation: fit.flows.byPopulation.map(scale) } };
}

export function hasFlows({ flow, classes }: Model): boolean {
  return flow !== undefined || (classes?.some((each) => each.flow) ?? false);
}

/** A visit with no time of its own has its station's, which is scaled with the station but not with a pool. */
function scaleModelFlows(model: Model, name: string, factor: number): Model {
  const scale = (flow: FittedStep[], own?: Record<string, { serviceTime?: number | undefined }>): FittedStep[] =>
    mapSteps(flow, (step, { holds }) => {
      if (!isVisit(step) || (step.visit !== name && !holds.includes(name))) return step;
      const station = findNamed(model.stations, step.visit);
      const inherited = own?.[step.visit]?.serviceTime ?? station?.serviceTime ?? station?.serviceTimes?.[0];
      const given = step.serviceTime as number | undefined;
      const serviceTime = step.visit === name ? given : (given ?? inherited);
      return serviceTime === undefined ? step : { ...step, serviceTime: serviceTime * factor };
    });
  const classes = model.classes?.map((each) => (each.flow ? { ...each, flow: scale(each.flow, each.stations) } : each));
  return { ...model, ...(model.flow && { flow: scale(model.flow) }), ...(classes && { classes }) };
}

/** Nothing if the flows are not of these kinds of request, as when counters name them otherwise than a sample does. */
export function withKindShares({ flows, model, requests }: Fit, shareOf: (name: string) => number): Fit['flows'] {
  const index = Math.max(0, model.classes?.findIndex(({ name }) => name === requests?.within) ?? 0);
  const [choice, ...rest] = flows?.byPopulation[index] ?? [];
  const kinds = choice?.oneOf ?? [];
  const names = requests?.classes.map(({ name }) => name) ?? [];
  if (!flows || kinds.length !== names.length || !kinds.every(({ name = '' }) => names.includes(name)))
    return undefined;
  const oneOf = kinds.map((kind) => ({ ...kind, probability: Math.max(RAREST, shareOf(kind.name ?? '')) }));
  return { ...flows, byPopulation: flows.byPopulation.with(index, [{ oneOf }, ...rest]) };
}
