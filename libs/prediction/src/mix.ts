import type { Fit } from '@kneepoint/estimation';
import { ModelError, type Station } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import { quote } from '@kneepoint/wording';
import { scaleFlows, withKindShares } from './flows/flow-changes';
import { growingClasses, type ModelClass } from './growing-classes';

/** Shares are of requests where users switch between classes, and otherwise of the users or the arrivals. */
export function withMix(fit: Fit, mix: ReadonlyMap<string, number>): Fit {
  const { model, requests } = fit;
  const closed = growingClasses(fit);
  const open = (model.classes ?? []).filter((each) => each.arrivalRate !== undefined);
  const covers = (group: readonly { name: string }[]): boolean =>
    [...mix.keys()].every((name) => group.some((each) => each.name === name));
  if (requests && covers(requests.classes)) return withRequestMix(fit, requests, mix);
  const group = [closed, open].find(covers);
  if (!group) {
    const names = [requests?.classes ?? [], closed, open].filter((each) => each.length > 1);
    const choices = names.map((each) => each.map(({ name }) => quote(name)).join(', ')).join('; or of ');
    throw new ModelError(
      [],
      choices ? `a mix must be of the classes ${choices}` : 'a mix needs a load with several classes',
    );
  }
  const field = group === closed ? 'users' : 'arrivalRate';
  const total = sum(group, (each) => each[field] ?? 0);
  const shareOf = reshare(
    group.map((each) => ({ name: each.name, share: (each[field] ?? 0) / total })),
    mix,
  );
  // A class cannot be empty, and one this small changes nothing.
  const classes = model.classes?.map((each) =>
    group.includes(each) ? { ...each, [field]: total * Math.max(1e-9, shareOf(each.name)) } : each,
  );
  return { ...fit, model: { ...model, classes } };
}

function reshare(
  now: readonly { name: string; share: number }[],
  mix: ReadonlyMap<string, number>,
): (name: string) => number {
  const given = sum([...mix.values()], Number);
  const others = sum(now, ({ name, share }) => (mix.has(name) ? 0 : share));
  const remainder = others > 0 ? Math.max(0, 1 - given) : 0;
  if (given + remainder === 0) throw new ModelError([], 'a mix must give some class a share above 0');
  return (name) => {
    const shareNow = now.find((each) => each.name === name)?.share ?? 0;
    const share = mix.get(name) ?? (remainder * shareNow) / others;
    return share / (given + remainder);
  };
}

function withRequestMix(fit: Fit, requests: NonNullable<Fit['requests']>, mix: ReadonlyMap<string, number>): Fit {
  const shareOf = reshare(requests.classes, mix);
  const classes = requests.classes.map((each) => ({ ...each, share: shareOf(each.name) }));
  const remix = <Usage extends Pick<Station, 'visits' | 'serviceTime'>>(usage: Usage, index: number): Usage => {
    const growth = (field: 'visits' | 'demand'): number => {
      const meanOver = (all: typeof classes): number =>
        sum(all, (each) => each.share * (each.usage[index]?.[field] ?? 0));
      const before = meanOver(requests.classes);
      return before ? meanOver(classes) / before : 1;
    };
    if (!growth('demand')) return { ...usage, visits: 0 };
    const serviceTime = usage.serviceTime && (usage.serviceTime * growth('demand')) / growth('visits');
    return { ...usage, visits: (usage.visits ?? 0) * growth('visits'), serviceTime };
  };
  const { model } = fit;
  const remixClass = (each: ModelClass): ModelClass => ({
    ...each,
    stations: Object.fromEntries(
      model.stations.map(({ name }, index) => [name, remix(each.stations?.[name] ?? {}, index)]),
    ),
  });
  const moved = Math.hypot(...requests.classes.map(({ name, share }) => shareOf(name) - share));
  const stations = fit.stations?.map((station, index) => {
    if (!station.classError) return station;
    const demandOf = (all: typeof classes): number => sum(all, (each) => each.share * (each.usage[index]?.demand ?? 0));
    const doubt = Math.log1p((station.classError * moved * demandOf(requests.classes)) / demandOf(classes));
    return { ...station, error: Math.hypot(station.error, Number.isFinite(doubt) ? doubt : 0) };
  });
  const flows = fit.flows && (withKindShares(fit, shareOf) ?? inProportion(fit, requests.classes, classes));
  return {
    ...fit,
    ...(flows && { flows }),
    ...(stations && { stations }),
    requests: { ...requests, classes },
    model: model.classes
      ? { ...model, classes: model.classes.map((each) => (each.name === requests.within ? remixClass(each) : each)) }
      : { ...model, stations: model.stations.map(remix) },
  };
}

type Kinds = NonNullable<Fit['requests']>['classes'];

/** Where the flows are of other kinds than the mix names, each station's work grows as its demand does. */
function inProportion(fit: Fit, before: Kinds, after: Kinds): Fit['flows'] {
  const factors = new Map<string, number>();
  for (const [index, { name }] of fit.model.stations.entries()) {
    const demandOf = (all: Kinds): number => sum(all, (each) => each.share * (each.usage[index]?.demand ?? 0));
    const isPool = fit.flows?.pools.some((pool) => pool.name === name);
    if (!isPool && demandOf(before) > 0) factors.set(name, demandOf(after) / demandOf(before));
  }
  return scaleFlows(fit, factors).flows;
}
