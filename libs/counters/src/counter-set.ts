/** All that some metrics measure, and the systems that can be made of it. */
import type { Servers } from '@kneepoint/model';
import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import { finding, withoutRepeats, type Finding } from '@kneepoint/wording';
import { CountedSystem } from './counted-system';
import { takeInventory, type Host, type Inventory, type Service } from './layout/inventory';
import { place, type Placement } from './layout/placement';
import { metersOf } from './layout/system-meters';
import { lacksCores } from './meters/hosts';
import { RequestMeter } from './meters/requests';
import type { StoredSeries } from './series/sample-store';

/** More hosts than this, with nothing to tie them to a service, are a fleet and not one service's databases. */
const MOST_ASSUMED_HOSTS = 8;

export interface SystemOptions {
  /** The name of a lone system; among several services, the one that is wanted. */
  system?: string | undefined;
  servers?: ReadonlyMap<string, Servers> | undefined;
}

/** What a trace shows of one of its systems. */
export interface TracedSystem {
  name: string;
  /** The services among them, and their requests by class. */
  stations: ReadonlySet<string>;
  classes: ReadonlyMap<string, number>;
  /** Those that its stations are said to run on. */
  hosts?: ReadonlySet<string>;
}

export class CounterSet {
  readonly inventory: Inventory;
  private readonly placements: Map<Service, Placement>;
  private readonly freeHosts: Host[];
  private readonly assumptions: Finding[] = [];

  constructor(
    readonly stored: StoredSeries,
    private readonly options: SystemOptions = {},
  ) {
    this.inventory = takeInventory(stored.series);
    const { services, uncounted, hosts } = this.inventory;
    this.placements = new Map([...services, ...uncounted].map((service) => [service, place(service, this.inventory)]));
    const claimed = services.flatMap((service) => this.placements.get(service)?.hosts ?? []);
    const claimedHosts = new Set(claimed.map(({ place }) => place));
    this.freeHosts = hosts.filter((host) => !claimedHosts.has(host));
  }

  /** What had to be assumed of the systems made so far. */
  get findings(): Finding[] {
    return withoutRepeats(this.assumptions);
  }

  /** One for each service whose requests are counted; or, with none, one of all the hosts. */
  systems(): CountedSystem[] {
    const { services } = this.inventory;
    const { system } = this.options;
    if (services.length === 0) return [this.systemOf(system ?? DEFAULT_SYSTEM, [], undefined)];
    const named = services.filter(({ name }) => name === system);
    const wanted = named.length > 0 ? named : services;
    const systems = wanted.map((service) => {
      const name = services.length === 1 ? (system ?? service.name) : service.name;
      return this.systemOf(name, [service], new RequestMeter(service));
    });
    const tenants = services.flatMap((service) => this.placements.get(service)?.hosts ?? []).map(({ place }) => place);
    const shared = new Set(tenants.filter((host, index) => tenants.indexOf(host) !== index));
    const isShared = ({ meters }: CountedSystem): boolean =>
      meters.some(({ resource }) => resource.kind === 'processors' && resource.container === undefined);
    if (shared.size > 0 && systems.some(isShared)) {
      this.assumptions.push(finding('shared-hosts', { hosts: [...shared].map(({ name }) => name) }));
    }
    return systems;
  }

  /** The resources of the services that a trace goes through, with the requests of the one at which it enters. */
  systemFor({ name, stations, classes, hosts = new Set() }: TracedSystem): CountedSystem {
    const { services, uncounted } = this.inventory;
    const isInTrace = (service: Service): boolean => service.name === name || stations.has(service.name);
    const matched = services.filter(isInTrace);
    const counted = matched.length === 0 && services.length === 1 ? services : matched;
    const withPools = uncounted.filter(({ series }) => series.some(({ definition }) => definition.holds));
    const isLonePool = services.length === 0 && withPools.length === 1;
    const others = isLonePool ? withPools : uncounted.filter(isInTrace);

    const candidates = counted.map((service) => {
      const meter = new RequestMeter(service);
      const shared = [...classes].filter(([route]) => meter.classNames.has(route));
      return { service, meter, requests: shared.reduce((sum, [, count]) => sum + count, 0) };
    });
    candidates.sort((left, right) => right.requests - left.requests);
    const best = candidates[0];
    // A service deeper in the trace counts calls, not the users' requests.
    const entry =
      best?.requests || services.length === 1 ? best : candidates.find(({ service }) => service.name === name);
    if (services.length > 0 && !entry) {
      this.assumptions.push(finding('no-entry-service', { system: name, services: services.map((each) => each.name) }));
    }
    return this.systemOf(name, [...counted, ...others], entry?.meter, this.hostsNamed([name, ...hosts]));
  }

  private systemOf(
    name: string,
    services: readonly Service[],
    requests: RequestMeter | undefined,
    namedHosts = this.hostsNamed([name]),
  ): CountedSystem {
    const { servers = new Map<string, Servers>() } = this.options;
    const placements = services.flatMap((service) => this.placements.get(service) ?? []);
    const own = new Set(placements.flatMap(({ hosts }) => hosts.map(({ place }) => place)));
    const isSettled = namedHosts.some(({ aliases }) => aliases.includes(name));
    const guessed = isSettled
      ? []
      : this.hostsToAssume(placements).filter((host) => !own.has(host) && !namedHosts.includes(host));
    if (guessed.length > 0 && requests) {
      this.assumptions.push(finding('hosts-assumed', { system: name, hosts: guessed.map((host) => host.name) }));
    }
    const assumedHosts = [...namedHosts.filter((host) => !own.has(host)), ...guessed];
    const declaredCores = servers.get('cpu');
    const assumedCores = typeof declaredCores === 'number' ? declaredCores : 1;
    const uncountedHosts = [...own, ...assumedHosts].filter(lacksCores).map((host) => host.name);
    if (uncountedHosts.length > 0 && declaredCores === undefined) {
      this.assumptions.push(finding('cores-not-reported', { hosts: uncountedHosts }));
    }
    return new CountedSystem(name, requests, metersOf({ placements, assumedHosts, assumedCores }), servers);
  }

  /** Either name may lack the other's domain. */
  private hostsNamed(names: readonly string[]): Host[] {
    const isWithin = (short: string, long: string): boolean => /^[a-z]/.test(short) && long.startsWith(`${short}.`);
    const isSame = (left: string, right: string): boolean =>
      left === right || isWithin(left, right) || isWithin(right, left);
    const wanted = names.map((name) => name.toLowerCase());
    return this.inventory.hosts.filter(({ aliases }) =>
      aliases.some((alias) => wanted.some((name) => isSame(alias.toLowerCase(), name))),
    );
  }

  private hostsToAssume(placements: readonly Placement[]): Host[] {
    const { services, hosts } = this.inventory;
    // The nodes of a cluster work for every pod on them.
    if (placements.length > 0 && placements.every(({ containers }) => containers.length > 0)) return [];
    if (hosts.length === 1) return hosts;
    const hasEveryService = services.every((service) => placements.some((each) => each.service === service));
    return hasEveryService && this.freeHosts.length <= MOST_ASSUMED_HOSTS ? this.freeHosts : [];
  }
}
