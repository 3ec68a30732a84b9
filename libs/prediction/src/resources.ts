/** What can be bought more or less of, and how a fit may be wrong about it. */
import type { Fit } from '@kneepoint/estimation';
import { attempt, findNamed } from '@kneepoint/model';
import { cornersOf } from './corners';
import { evaluate } from './evaluate';
import { Uncertainty } from './intervals';
import { copiesOf, replicasOf } from './replicas';
import { applyScenario, type Scenario } from './scenario';

export interface Resource {
  name: string;
  /** `processors` are those of a host or a container, as counters saw them. */
  kind: 'processors' | 'pool' | 'other';
  /** Of each replica. A container may have part of one, and a delay has Infinity. */
  servers: number;
  replicas: number;
  isCounted: boolean;
  /** Its replicas take unequal shares of the work. */
  isUneven: boolean;
  /** The trace allows other numbers of servers. */
  isGuessed: boolean;
  /** False where a list of service times stands for its servers. */
  hasServers: boolean;
}

/** The stations and pools of a fit. A cap is a pool. */
export function resourcesOf(fit: Fit): Resource[] {
  const { model, flows } = fit;
  const pools = (model.pools ?? []).map(({ name, size, replicas }) => ({
    name,
    servers: size,
    replicas,
    kind: 'pool',
  }));
  const caps = (model.caps ?? []).map(({ name, limit }) => ({
    name,
    servers: limit,
    replicas: undefined,
    kind: 'pool',
  }));
  return [...model.stations, ...pools, ...caps].map(
    ({ name, kind, servers = kind === 'delay' ? 'infinite' : 1, replicas }) => {
      const { reserve, alternatives = [] } = findNamed(fit.stations ?? [], name) ?? {};
      const station = findNamed(model.stations, name);
      const isPool =
        kind === 'pool' || (reserve && kind === 'service') || flows?.pools.some((pool) => pool.name === name);
      const otherKind = reserve && kind === 'cpu' ? 'processors' : 'other';
      return {
        name,
        kind: isPool ? 'pool' : otherKind,
        servers: servers === 'infinite' ? Infinity : (reserve?.capacity ?? servers) / copiesOf(fit, name),
        replicas: replicasOf(fit, name),
        isCounted: reserve !== undefined,
        isUneven: Array.isArray(replicas) && new Set(replicas).size > 1,
        isGuessed: alternatives.length > 0,
        hasServers: !(station?.serviceTimes ?? station?.drum),
      };
    },
  );
}

/** A fit, whose response times are to be multiplied by `stretch`. */
export interface Possibility {
  fit: Fit;
  stretch: number;
}

/**
 * What bounds the 90% interval of the response under a scenario, which must name no load. The scenario is not applied
 * to them, so they serve for its neighbours too. A delay that may be a pool stays a delay: it has no size to choose.
 */
export function possibilitiesOf(fit: Fit, scenario: Scenario): Possibility[] {
  if (!fit.stations) return [];
  const outcome = evaluate(fit, scenario);
  const delaysIn = ({ model }: Fit): number => model.stations.filter(({ servers }) => servers === 'infinite').length;
  const corners = cornersOf(fit, outcome, new Uncertainty(fit, scenario, outcome).doubts).filter(
    (corner) => delaysIn(corner) >= delaysIn(fit) && attempt(() => applyScenario(corner, scenario)).value,
  );
  return [...corners.map((corner) => ({ fit: corner, stretch: 1 })), { fit, stretch: Math.max(1, fit.misfit ?? 1) }];
}
