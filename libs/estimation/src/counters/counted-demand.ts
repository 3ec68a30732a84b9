/** A counted resource's demand, by the utilisation law (Denning and Buzen, 1978), with background work taken out. */
import { GAUGE_PERIOD, LEAST_REQUEST_SHARE, MIX_ALLOWANCE, TRACED_COST_ERROR } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { Meter, RequestKind } from './evidence';
import type { Use } from './learn-use';
import type { Background } from './weigh-background';

/** What holds for a counted resource at every load. */
export interface CountedTraits extends Omit<Use, 'background'> {
  /** Absent where the load never varied enough to show it. */
  background?: Background | undefined;
  /** Rows of [process or service, its own costs by class]. */
  consumerCosts?: [string, NonNullable<Use['costs']>][] | undefined;
}

/** What is left of a station for requests. All are in servers. */
export interface Reserve {
  /** A container's limit may be a fraction of the station's servers. */
  capacity: number;
  /** At the load observed, background included. */
  busy: number;
  background: number;
  backgroundRange: [number, number];
}

/** Server-seconds a request. */
export function netDemand({ seconds, requests, work }: Meter, background: number): number {
  return Math.max(LEAST_REQUEST_SHARE * work, work - background * seconds) / requests;
}

/** The relative standard error of that. Where no scatter was measured, service is taken to be exponential. */
export function meterError(meter: Meter, { scatter, background }: CountedTraits = {}): number {
  const { requests, work, seconds, counted } = meter;
  if (scatter !== undefined) return Math.sqrt(scatter / requests) / netDemand(meter, background?.servers ?? 0);
  // A gauge's readings are like counts, whose variance is their mean.
  const seenBusy = ((work / seconds) * counted.gaugedSeconds) / GAUGE_PERIOD;
  return Math.sqrt(1 / Math.max(1, requests) + (seenBusy > 0 ? 1 / Math.max(1, seenBusy) : 0));
}

/** The standard error of a class's cost, as a share of the mean cost. */
export function classErrorOf(kinds: readonly RequestKind[], { costs }: CountedTraits = {}): number {
  const mean = costOfMix(kinds, costs);
  return costs && mean ? sum(costs, ({ error }) => error) / costs.length / mean : TRACED_COST_ERROR;
}

/** The mean cost of a mix. Nothing unless the costs of some of it are known. */
export function costOfMix(kinds: readonly RequestKind[], costs: Use['costs']): number | undefined {
  const byName = new Map(costs?.map(({ name, cost }) => [name, cost]));
  const known = kinds.filter(({ name }) => byName.has(name));
  const total = sum(known, ({ name, interactions }) => interactions * (byName.get(name) ?? 0));
  return total > 0 ? total / sum(known, ({ interactions }) => interactions) : undefined;
}

interface Period {
  meter: Meter;
  kinds: readonly RequestKind[];
}

/**
 * As logarithms: the shifts in demand from one period to another, at each end of the doubt about background, and how
 * much a change of mix may add to them.
 */
export function demandShifts(
  before: Period,
  after: Period,
  { costs }: CountedTraits,
  backgrounds: readonly number[],
): { shifts: number[]; allowance: number } {
  const mixShift = Math.log((costOfMix(after.kinds, costs) ?? NaN) / (costOfMix(before.kinds, costs) ?? NaN));
  const shareOf = ({ kinds }: Period, wanted: string): number =>
    sum(kinds, ({ name, interactions }) => (name === wanted ? interactions : 0)) /
    sum(kinds, ({ interactions }) => interactions);
  const moved = sum(after.kinds, ({ name }) => Math.max(0, shareOf(after, name) - shareOf(before, name)) || 0);
  return {
    shifts: backgrounds.map(
      (each) => Math.log(netDemand(after.meter, each) / netDemand(before.meter, each)) - (mixShift || 0),
    ),
    allowance: moved * (Number.isNaN(mixShift) ? MIX_ALLOWANCE.costsUnknown : MIX_ALLOWANCE.costsKnown),
  };
}
