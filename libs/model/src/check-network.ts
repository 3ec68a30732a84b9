import type { Finding } from '@kneepoint/wording';
import { checkPoolOrder } from './check-flow';
import { ROUNDING_ALLOWANCE } from './fields';
import type { Replicas } from './flow';
import { ModelError, within, type Path } from './model-error';
import { TERMINAL, type Model, type Station } from './network-model';
import { workloadOf, type Workload } from './workload';

/** A drum takes a few bytes to write, and then an entry for each sector. */
const MOST_SECTORS = 1_000_000;

export interface Network {
  /** Every station has `servers`, and a `drum` has become its `serviceTimes`. */
  model: Model;
  /** One for each class, or just one. */
  workloads: [Workload, ...Workload[]];
}

/** The checks that span fields. The model is completed in place. */
export function checkNetwork(model: Model, findings: Finding[]): Network {
  if (model.stations.reduce((sum, { drum }) => sum + (drum?.sectors ?? 0), 0) > MOST_SECTORS)
    throw new ModelError(['stations'], `the drums have over ${MOST_SECTORS.toLocaleString('en-US')} sectors in all`);
  const names = new Set<string>();
  model.stations.forEach((station, index) => {
    const problem = names.has(station.name) ? 'is listed twice' : findProblem(station);
    if (problem) throw new ModelError(['stations', index], `${JSON.stringify(station.name)} ${problem}`);
    names.add(station.name);
    checkShares(station.replicas, ['stations', index, 'replicas']);
    station.servers ??= station.kind === 'delay' ? 'infinite' : 1;
    if (!station.drum) return;
    const { sectors, sectorTime } = station.drum;
    station.serviceTimes = Array.from({ length: sectors }, (_, ahead) => (sectorTime * sectors) / (ahead + 1));
    delete station.drum;
  });
  checkCaps(model, names);
  checkPools(model, names);
  for (const [request, visits] of Object.entries(model.demandVectors ?? {})) {
    const stranger = Object.keys(visits).find((name) => !names.has(name));
    if (stranger !== undefined)
      throw new ModelError(['demandVectors', request, stranger], 'is not a station of this model');
  }
  const workloads = model.classes ? checkClasses(model, findings) : checkOneClass(model, findings);
  checkFlows(model, workloads);
  return { model, workloads };
}

function checkOneClass(model: Model, findings: Finding[]): Network['workloads'] {
  const workload = workloadOf(model, undefined, findings);
  const misplaced = workload.users === undefined ? 'batchJobs' : 'arrivalVariability';
  if (model[misplaced] !== undefined) {
    throw new ModelError(
      [misplaced],
      `has no meaning beside ${workload.users === undefined ? 'arrivalRate' : 'users'}`,
    );
  }
  return [workload];
}

function findProblem({
  name,
  kind,
  serviceTime,
  serviceTimes,
  drum,
  servers,
  variability,
  overlap,
}: Station): string | undefined {
  if (name === TERMINAL) return 'stands for the users, whom thinkTime describes; it cannot be a station';
  const loadDependent = drum ? 'drum' : serviceTimes && 'serviceTimes';
  if (kind === 'delay' && (loadDependent || typeof servers === 'number')) {
    return 'is a delay, where nobody queues, so it takes neither a number of servers nor serviceTimes';
  }
  if (overlap === 1) return 'has an overlap of 1, which leaves it no time of its own; give less';
  if (overlap && serviceTime === undefined) return 'has an overlap, which needs a serviceTime';
  if (overlap && servers !== 'infinite' && kind !== 'delay' && (variability ?? 1) !== 1) {
    return 'has an overlap, which needs exponential service; drop variability';
  }
  if (!loadDependent) return undefined;
  if (drum && serviceTimes) return 'has both drum and serviceTimes; give one';
  if (serviceTime !== undefined) return `has both serviceTime and ${loadDependent}; give one`;
  if ((servers ?? 1) !== 1) return `has ${loadDependent}, which already covers its servers; drop servers`;
  if ((variability ?? 1) !== 1) return `has ${loadDependent}, which needs exponential service; drop variability`;
  return undefined;
}

function checkCaps({ caps = [] }: Model, stations: ReadonlySet<string>): void {
  const taken = new Set([TERMINAL, ...stations]);
  const capped = new Set<string>();
  caps.forEach((cap, index) => {
    if (taken.has(cap.name)) throw new ModelError(['caps', index, 'name'], `${JSON.stringify(cap.name)} is taken`);
    taken.add(cap.name);
    for (const name of cap.stations) {
      const problem = stations.has(name)
        ? capped.has(name) && 'is already under a cap'
        : 'is not a station of this model';
      if (problem) throw new ModelError(['caps', index, 'stations'], `${JSON.stringify(name)} ${problem}`);
      capped.add(name);
    }
  });
}

function checkShares(replicas: Replicas | undefined, path: Path): void {
  if (typeof replicas !== 'object') return;
  const total = replicas.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > ROUNDING_ALLOWANCE)
    throw new ModelError(path, `the shares sum to ${Number(total.toPrecision(10))}, not 1`);
}

function checkPools({ pools = [] }: Model, stations: ReadonlySet<string>): void {
  const taken = new Set([TERMINAL, ...stations]);
  pools.forEach(({ name, replicas }, index) => {
    if (taken.has(name)) throw new ModelError(['pools', index, 'name'], `${JSON.stringify(name)} is taken`);
    taken.add(name);
    checkShares(replicas, ['pools', index, 'replicas']);
  });
}

function checkFlows(model: Model, workloads: Workload[]): void {
  const flows = workloads.map(({ flow }) => flow).filter((flow) => flow !== undefined);
  if (flows.length === 0) {
    if (model.pools?.length) throw new ModelError(['pools'], 'need a flow that holds them; with visits, use caps');
    return;
  }
  if (model.caps) throw new ModelError(['caps'], 'cannot be used beside a flow; hold a pool instead');
  for (const name of ['batchJobs', 'demandVectors'] as const) {
    if (model[name] !== undefined) throw new ModelError([name], 'cannot be used beside a flow; use a class');
  }
  if (model.pools) checkPoolOrder(flows, model);
}

function checkClasses(model: Model, findings: Finding[]): Network['workloads'] {
  const { classes = [] } = model;
  for (const name of ['users', 'arrivalRate'] as const) {
    if (model[name] !== undefined) throw new ModelError([name], 'belongs in each class, since the model has classes');
  }
  for (const name of ['batchJobs', 'demandVectors', 'envelope', 'arrivalVariability'] as const) {
    if (model[name] !== undefined) throw new ModelError([name], 'cannot be used in a model with classes');
  }
  const workloads = classes.map((each, index) => {
    if (classes.findIndex(({ name }) => name === each.name) < index) {
      throw new ModelError(['classes', index, 'name'], `${JSON.stringify(each.name)} is listed twice`);
    }
    return within(['classes', index], () => workloadOf(model, each, findings));
  });
  model.stations.forEach(({ name }, index) => {
    if (workloads.some(({ stations, flow }) => flow ?? stations[index]?.visits !== 0)) return;
    throw new ModelError(['stations', index], `${JSON.stringify(name)} is unreachable: no class visits it`);
  });
  return workloads as Network['workloads'];
}
