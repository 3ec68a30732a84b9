import type { Bounds, Fit } from '@kneepoint/estimation';
import { ModelError, type Model, type Servers } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import { scaleServices, withServers } from './change-station';
import { batchJobsIn, growingClasses } from './growing-classes';
import { withMix } from './mix';
import { copiesOf, withReplicas } from './replicas';

/** A what-if. Whatever it leaves out stays as observed. */
export interface Scenario {
  /** Classes grow in proportion, except batch jobs, which are counted but keep their number. */
  users?: number | undefined;
  arrivalRate?: number | undefined;
  thinkTime?: number | undefined;
  /** Of a station, or the size of a pool. */
  servers?: ReadonlyMap<string, Servers> | undefined;
  /** Copies of a station or a pool, which share its work evenly. Its `servers`, if given too, are those of each. */
  replicas?: ReadonlyMap<string, number> | undefined;
  /** 2 halves the time of a station, of a traced service, or of all that is done while a pool is held. */
  speed?: ReadonlyMap<string, number> | undefined;
  /** Classes' shares. Those left out keep their proportions in what remains; shares that sum past 1 are scaled. */
  mix?: ReadonlyMap<string, number> | undefined;
  memory?: number | undefined;
}

/** Throws a ModelError if the scenario names what the fit does not have. */
export function applyScenario(fit: Fit, scenario: Scenario): Fit {
  let changed = scenario.mix ? withMix(fit, scenario.mix) : fit;
  if (scenario.speed?.size)
    changed = scaleServices(changed, new Map([...scenario.speed].map(([name, speed]) => [name, 1 / speed])));
  // Services that slow together are one station, which any of their names will find.
  const stationOf = (name: string): string =>
    fit.stations?.find(({ tenants }) => tenants?.includes(name))?.name ?? name;
  for (const [name, count] of scenario.replicas ?? []) changed = withReplicas(changed, stationOf(name), count);
  for (const [name, servers] of scenario.servers ?? []) {
    const copies = scenario.replicas?.has(name) ? copiesOf(changed, name) : 1;
    changed = withServers(changed, stationOf(name), servers === 'infinite' ? servers : copies * servers);
  }
  if (scenario.memory !== undefined) {
    if (!changed.memory) throw new ModelError(['memory'], 'cannot change, since no model of memory was fitted');
    changed = { ...changed, memory: { ...changed.memory, size: scenario.memory } };
  }
  if (changed.bounds && changesSystem(scenario)) changed = { ...changed, bounds: boundsAfterChange(changed.bounds) };
  else if (changed.bounds?.peak && scenario.thinkTime !== undefined) {
    changed = { ...changed, bounds: { ...changed.bounds, peak: { ...changed.bounds.peak, users: null } } };
  }
  // A rate is of successes, and the model's is of all requests.
  const successShare = 1 - (fit.failures?.share ?? 0);
  const load =
    scenario.arrivalRate && fit.failures ? { ...scenario, arrivalRate: scenario.arrivalRate / successShare } : scenario;
  const model = changed.model.classes ? withClassLoads(changed, load) : withLoad(changed.model, load);
  return model === changed.model ? changed : { ...changed, model };
}

function changesSystem({ servers, replicas, speed, mix, memory }: Scenario): boolean {
  return [servers, replicas, speed].some((changes) => changes?.size) || mix !== undefined || memory !== undefined;
}

/** A changed system need not do what this one did, but a limit that nobody can name may outlast any upgrade. */
function boundsAfterChange({ nearest, stalledUsers, peak }: Bounds): Bounds {
  return { nearest: nearest ?? peak?.throughput, stalledUsers };
}

export function scaleThinking(fit: Fit, factor: number): Fit {
  const scale = <Load extends { thinkTime?: number | undefined }>(load: Load): Load =>
    load.thinkTime ? { ...load, thinkTime: load.thinkTime * factor } : load;
  const model = scale(fit.model);
  const classes = fit.model.classes?.map(scale);
  return { ...fit, model: classes ? { ...model, classes } : model };
}

function withLoad(model: Model, { users, arrivalRate, thinkTime }: Scenario): Model {
  if (users !== undefined && arrivalRate !== undefined)
    throw new ModelError([], 'give users or an arrival rate, not both');
  const isOpen = arrivalRate !== undefined || (users === undefined && model.users === undefined);
  if (isOpen && thinkTime !== undefined)
    throw new ModelError([], 'a think time needs users, and this load is an arrival rate');
  if (isOpen && (arrivalRate ?? model.thinkTime) === undefined) return model;
  if (isOpen)
    return Object.assign({}, model, {
      users: undefined,
      thinkTime: undefined,
      arrivalRate: arrivalRate ?? model.arrivalRate,
    });
  if ((thinkTime ?? model.thinkTime) === undefined) {
    throw new ModelError([], 'this load has no sessions, so give an arrival rate, or a think time with the users');
  }
  if (model.arrivalRate !== undefined)
    return { ...model, users: users ?? model.users, thinkTime: thinkTime ?? model.thinkTime, arrivalRate: undefined };
  return (users ?? thinkTime) === undefined
    ? model
    : { ...model, users: users ?? model.users, thinkTime: thinkTime ?? model.thinkTime };
}

function withClassLoads(fit: Fit, { users, arrivalRate, thinkTime }: Scenario): Model {
  const { model } = fit;
  if ((users ?? arrivalRate ?? thinkTime) === undefined) return model;
  const classes = model.classes ?? [];
  const growing = growingClasses(fit);
  const batch = batchJobsIn(fit);
  const userFactor = users === undefined ? 1 : (users - batch) / sum(growing, (each) => each.users ?? 0);
  const rateFactor = arrivalRate === undefined ? 1 : arrivalRate / sum(classes, (each) => each.arrivalRate ?? 0);
  if (userFactor === Infinity) throw new ModelError([], 'no class has users; give an arrival rate');
  if (rateFactor === Infinity) throw new ModelError([], 'no class has an arrival rate; give users');
  if (userFactor <= 0)
    throw new ModelError([], `users must be more than the ${batch.toFixed(1)} batch jobs among them`);
  return {
    ...model,
    classes: classes.map((each) => {
      if (each.arrivalRate !== undefined) return { ...each, arrivalRate: each.arrivalRate * rateFactor };
      return growing.includes(each)
        ? { ...each, users: (each.users ?? 0) * userFactor, thinkTime: thinkTime ?? each.thinkTime }
        : each;
    }),
  };
}
