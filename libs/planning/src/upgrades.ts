import type { Fit } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import {
  applyScenario,
  evaluate,
  evaluateTotals,
  hasFlows,
  hostedServices,
  leadingStations,
  limitOf,
  replicasOf,
  type Outcome,
  type OutcomeTotals,
  type Scenario,
} from '@kneepoint/prediction';
import { NEGLIGIBLE_SHARE } from '@kneepoint/priors';
import type { UpgradeStep } from '@kneepoint/wording';
import { mostLoad } from './capacity';
import type { Target } from './target';

/** The busiest of those that share counted processors. */
const MOST_SERVICES_TRIED = 5;

export interface Upgrade extends UpgradeStep {
  /** Users or arrivals a second afterwards: the most that meet the target, or else the saturation point. */
  capacity: number | null;
  /** Over the capacity before; null if either has no limit. */
  gain: number | null;
  /** At the load asked about. */
  responseTime: number | null;
  bottleneck: string | null;
}

/** The scenario that makes one upgrade. */
function scenarioOf({ station, change, amount }: UpgradeStep, fit: Fit): Scenario {
  return station === null ? { memory: amount * (fit.memory?.size ?? 0) } : { [change]: new Map([[station, amount]]) };
}

/** More servers and twice the speed at each station, larger pools, and one more replica of the bottleneck, best first. Those that buy nothing are left out. */
export function rankUpgrades(original: Fit, scenario: Scenario = {}, target?: Target): Upgrade[] {
  const fit = applyScenario(original, scenario);
  return upgradesFrom(fit, evaluate(fit), target);
}

/** The same, where `before` is the fit's outcome. */
export function upgradesFrom(fit: Fit, before: Outcome, target?: Target): Upgrade[] {
  const capacityOf = (change: Scenario, { saturation }: OutcomeTotals): number | null =>
    target ? mostLoad(fit, change, target) : limitOf({ users: before.users, saturation });
  const capacityBefore = capacityOf({}, before);

  const upgradeBy = (candidate: UpgradeStep): Upgrade => {
    const change = scenarioOf(candidate, fit);
    const after = evaluateTotals(applyScenario(fit, change));
    const capacity = capacityOf(change, after);
    const gain = capacity === null || capacityBefore === null ? null : capacity - capacityBefore;
    const { responseTime, saturation } = after;
    return Object.assign(candidate, { capacity, gain, responseTime, bottleneck: saturation.bottleneck });
  };
  const upgrades = candidatesFor(fit, before).flatMap((candidate) => attempt(() => upgradeBy(candidate)).value ?? []);
  // Gains in capacity within one step are a tie, and less than a step is none.
  const stepsOf = ({ gain, capacity }: Upgrade): number => {
    if (gain === null) return capacity === capacityBefore ? 0 : Number.MAX_VALUE;
    return Math.max(0, Math.floor(gain / (NEGLIGIBLE_SHARE * (capacityBefore || 1))));
  };
  const timeOf = ({ responseTime }: Pick<Upgrade, 'responseTime'>): number => responseTime ?? Number.MAX_VALUE;
  return upgrades
    .filter((each) => stepsOf(each) > 0 || timeOf(each) < (1 - NEGLIGIBLE_SHARE) * timeOf(before))
    .sort((left, right) => stepsOf(right) - stepsOf(left) || timeOf(left) - timeOf(right));
}

function candidatesFor(fit: Fit, outcome: Outcome): UpgradeStep[] {
  const { pools = [], responseTime, saturation } = outcome;
  const leading = leadingStations(outcome);
  const stations = outcome.stations.filter(({ name }) => leading.has(name));
  const worthTrying = stations.filter(
    ({ name, residenceTime }) =>
      name === saturation.bottleneck || (residenceTime ?? 0) > NEGLIGIBLE_SHARE * (responseTime ?? Infinity),
  );
  const held = [...pools, ...(fit.flows?.pools ?? []), ...(fit.model.pools ?? [])].map(({ name }) => name);
  const faster = (station: string): UpgradeStep => ({ station, change: 'speed', amount: 2 });
  const ofStations = worthTrying.flatMap(({ name: station, servers }): UpgradeStep[] => {
    const isPool = held.includes(station);
    const larger = [...new Set(servers === 'infinite' ? [] : [servers + 1, 2 * servers])].map(
      (amount): UpgradeStep => ({ station, change: 'servers', amount, ...(isPool && { isPool }) }),
    );
    const isCopied = station === saturation.bottleneck && canBeCopied(fit, station, isPool);
    const copied: UpgradeStep[] = isCopied
      ? [{ station, change: 'replicas', amount: replicasOf(fit, station) + 1 }]
      : [];
    // A pool is freed sooner by whatever is faster while it is held, and those are tried by their own names.
    return [...larger, ...copied, ...(isPool ? [] : [faster(station)])];
  });
  const ofMemory: UpgradeStep[] = fit.memory ? [{ station: null, change: 'memory', amount: 2 }] : [];
  return [...ofStations, ...hostedServices(fit).slice(0, MOST_SERVICES_TRIED).map(faster), ...ofMemory];
}

/** What has replicas already, and a host or a service that a flow passes through. */
function canBeCopied(fit: Fit, name: string, isPool: boolean): boolean {
  if (replicasOf(fit, name) > 1) return true;
  const { kind } = fit.model.stations.find((station) => station.name === name) ?? {};
  const isHost = kind === 'cpu' && fit.stations?.some((station) => station.name === name && station.reserve);
  return !isPool && kind !== 'disk' && (isHost === true || fit.flows !== undefined || hasFlows(fit.model));
}
