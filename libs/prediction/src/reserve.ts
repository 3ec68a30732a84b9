/** A counted station gives requests only what background work leaves, and its service time is stretched to match. */
import { slowdownOf, type Fit, type FittedStation, type Reserve } from '@kneepoint/estimation';
import { ModelError, type Servers } from '@kneepoint/model';
import { COVERED_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { quote } from '@kneepoint/wording';
import type { Outcome } from './outcome';

/** The model's utilisation is of what is left. A user's dashboard shows that of the whole. */
export function withBackground<Whole extends Outcome>(outcome: Whole, fit: Fit): Whole {
  return mapUtilization(outcome, fit, (utilization, share) => share + (1 - share) * utilization);
}

export function withoutBackground(outcome: Outcome, fit: Fit): Outcome {
  return mapUtilization(outcome, fit, (utilization, share) => (utilization - share) / (1 - share));
}

function mapUtilization<Whole extends Outcome>(
  outcome: Whole,
  fit: Fit,
  change: (utilization: number, share: number) => number,
): Whole {
  if (!fit.stations?.some(({ reserve }) => reserve?.background)) return outcome;
  const stations = outcome.stations.map((station, index) => {
    const { background = 0, capacity = 1 } = fit.stations?.[index]?.reserve ?? {};
    return { ...station, utilization: change(station.utilization, background / capacity) };
  });
  return { ...outcome, stations };
}

/** The fit with a station's reserve for another number of servers, and the factor that puts on its service time. */
export function resized(fit: Fit, name: string, servers: Servers): { fit: Fit; factor: number } {
  const reserve = fit.stations?.find((each) => each.name === name)?.reserve;
  const before = fit.model.stations.find((each) => each.name === name)?.servers ?? 1;
  if (!reserve || before === 'infinite') return { fit, factor: 1 };
  if (servers === 'infinite')
    return { fit: withReserve(fit, name, undefined), factor: 1 / slowdownOf(reserve, before) };
  if (servers <= reserve.background) {
    throw new ModelError(
      [],
      `${quote(name)} needs ${reserve.background.toFixed(1)} servers for its background work alone`,
    );
  }
  const after = { ...reserve, capacity: servers };
  return { fit: withReserve(fit, name, after), factor: slowdownOf(after, servers) / slowdownOf(reserve, before) };
}

/**
 * The factors on its service time at each end of the doubt about background. The busy time that was seen stays as it
 * is, so more background means cheaper requests.
 */
export function backgroundFactors({ reserve }: FittedStation): number[] {
  if (!reserve) return [];
  const { capacity, busy, background, backgroundRange } = reserve;
  const serviceWith = (other: number): number => (busy - other) / (capacity - other);
  return backgroundRange
    .filter((end) => end !== background && end < capacity)
    .map((end) => serviceWith(end) / serviceWith(background));
}

/**
 * Whether nearly all of a response is spent at processors and disks whose size is stated and whose work is counted.
 * No limit can then be hiding, however light the load. A pool does not count, since it is held for work elsewhere.
 */
export function isCoveredByCounters(
  { model, stations: fitted = [] }: Fit,
  { stations, responseTime }: Outcome,
): boolean {
  const covered = sum(fitted, ({ reserve, alternatives }, index) => {
    const isPool = model.stations[index]?.kind === 'service';
    return reserve && alternatives.length === 0 && !isPool ? (stations[index]?.residenceTime ?? 0) : 0;
  });
  return responseTime !== null && covered >= COVERED_SHARE * responseTime;
}

function withReserve(fit: Fit, name: string, reserve: Reserve | undefined): Fit {
  return { ...fit, stations: fit.stations?.map((each) => (each.name === name ? { ...each, reserve } : each)) ?? [] };
}
