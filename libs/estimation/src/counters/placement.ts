/** Which counted processors each traced service runs on. */
import { BEYOND_CHANCE, FEWEST_STAYS, IDLE_ENOUGH, MOSTLY_QUEUEING, QUEUED_STAY } from '@kneepoint/priors';
import { OUTSIDE } from '@kneepoint/trace';
import { variance, type CountedResource, type StationSummary } from '@kneepoint/windows';
import { inferServers } from '../stations/infer-servers';
import { busyTimeWith } from '../stations/stays';

export interface Placement {
  /** The processors' name, by service. */
  on: Map<string, string>;
  assumed: string[];
  uncovered: string[];
}

export function placeServices(stations: readonly StationSummary[], resources: readonly CountedResource[]): Placement {
  const processors = resources.filter(({ kind }) => kind === 'processors');
  const services = stations.filter(({ kind, host }) => kind === 'service' && host !== OUTSIDE);
  const found = new Map(services.map((service) => [service, processorsOf(service, processors)]));
  // A database that its caller reaches by loopback has that caller's host.
  const beside = ({ host }: StationSummary): CountedResource | undefined => {
    const neighbour = services.find((other) => host !== undefined && other.host === host && found.get(other));
    const theirs = neighbour && found.get(neighbour);
    return theirs?.container === undefined ? theirs : undefined;
  };
  // A database on another host has that host in its name.
  const hosts = new Set(services.flatMap(({ name, host }) => (host === undefined || name.includes('@') ? [] : host)));
  const only = processors.length === 1 && hosts.size <= 1 ? processors[0] : undefined;
  const isIdle = resources.every(({ busyTime, serverTime }) => busyTime <= IDLE_ENOUGH * serverTime);

  const placement: Placement = { on: new Map(), assumed: [], uncovered: [] };
  for (const service of services) {
    const known = found.get(service) ?? beside(service);
    const resource = known ?? (service.host === undefined || hosts.has(service.host) ? only : undefined);
    if (!resource) placement.uncovered.push(service.name);
    if (!resource || service.declaredServers || (isIdle && hasOwnLimit(service, resource))) continue;
    placement.on.set(service.name, resource.name);
    if (!known) placement.assumed.push(service.name);
  }
  return placement;
}

function processorsOf({ name, host }: StationSummary, all: readonly CountedResource[]): CountedResource | undefined {
  const onHost = all.filter((each) => host !== undefined && each.host !== undefined && isSameHost(each.host, host));
  const runsIt = ({ container, byConsumer }: CountedResource): boolean =>
    [container, ...byConsumer.map(([consumer]) => consumer)].some((each) => each && isSameProgram(each, name));
  const running = all.filter(runsIt);
  return (
    all.find((each) => host !== undefined && (each.name === host || each.container === host)) ??
    running.find(({ container }) => container !== undefined) ??
    onHost.find(({ container }) => container === undefined) ??
    (running.length === 1 ? running[0] : undefined)
  );
}

/** A scrape target has a port, and a host's own name may lack its domain. */
function isSameHost(left: string, right: string): boolean {
  const bare = (host: string): string => host.toLowerCase().replace(/(?<=^[^:]*|\]):\d+$/, '');
  const isWithin = (short: string, long: string): boolean => /^[a-z]/.test(short) && long.startsWith(`${short}.`);
  return bare(left) === bare(right) || isWithin(bare(left), bare(right)) || isWithin(bare(right), bare(left));
}

/** Spans name a database by its make, and counters by its program. */
const PROGRAMS = new Map([
  ['postgresql', 'postgres'],
  ['mysql', 'mysqld'],
  ['mariadb', 'mariadbd'],
  ['mongodb', 'mongod'],
  ['redis', 'redis-server'],
]);

function isSameProgram(program: string, service: string): boolean {
  return program === service || program === PROGRAMS.get(service);
}

/** Such as one thread on a host of many cores, or a full pool that nothing counts. The host's counters show neither. */
function hasOwnLimit(service: StationSummary, { servers: cores = 1, seconds }: CountedResource): boolean {
  if (!showsQueue(service)) return false;
  const servers = Number(inferServers(service).servers);
  return servers < cores || busyTimeWith(service, servers) > MOSTLY_QUEUEING * servers * seconds;
}

/** Its completions stopped keeping step with the jobs present, and those that had company took longer. */
export function showsQueue(station: StationSummary): boolean {
  const { stays, loneStays } = station;
  const { basis, servers } = inferServers(station);
  if (basis !== 'inferred') return false;
  // A station that is hardly ever empty has no lone stays to compare with, but its jobs must have waited as long.
  if (loneStays.count < FEWEST_STAYS) return station.presentTime > QUEUED_STAY * busyTimeWith(station, Number(servers));
  const noise = Math.sqrt((variance(loneStays) ?? 0) / loneStays.count);
  return stays.mean > Math.max(QUEUED_STAY * loneStays.mean, loneStays.mean + BEYOND_CHANCE.toModelApart * noise);
}
