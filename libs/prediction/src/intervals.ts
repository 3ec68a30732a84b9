/**
 * 90% intervals. Each doubt about a fit is pushed, alone, to each end of its own 90% range, and the effects on a
 * figure's logarithm are added in quadrature, upward and downward apart. That is exact for normal errors and a
 * log-linear figure, and unlike a derivative it also sees a bottleneck change, or a queue overload.
 *
 * A demand curve pivots on the load at which it was measured, so its doubt costs nothing there and more with distance.
 */
import type { Fit, FittedMemory, FittedStation } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { MINOR_RESPONSE_SHARE, NEAR_BOTTLENECK, NINETY_PERCENT } from '@kneepoint/priors';
import type { Interval } from '@kneepoint/wording';
import { evaluateTotals } from './evaluate';
import type { Outcome, OutcomeTotals } from './outcome';
import { backgroundFactors } from './reserve';
import { applyScenario, scaleService, scaleThinking, withServers, type Scenario } from './scenario';

/** Each is null if its figure is, or if the fit carries no uncertainty. */
export interface Intervals {
  responseTime: Interval | null;
  throughput: Interval | null;
  saturationUsers: Interval | null;
  saturationThroughput: Interval | null;
}

export const NO_INTERVALS: Intervals = {
  responseTime: null,
  throughput: null,
  saturationUsers: null,
  saturationThroughput: null,
};

/** For each doubt, the fits at its ends, with the scenario applied. */
export function doubtsAbout(original: Fit, scenario: Scenario, outcome: Outcome): Fit[][] {
  const fit = applyScenario(original, scenario);
  const top = Math.max(...outcome.stations.map(({ utilization }) => utilization));
  const doubts: Fit[][] = [];
  fit.stations?.forEach((station, index) => {
    const { name, error, curve, alternatives } = station;
    const { residenceTime = null, utilization = 0 } = outcome.stations[index] ?? {};
    const canLimit = utilization >= NEAR_BOTTLENECK * top;
    const matters = canLimit || (residenceTime ?? 0) >= MINOR_RESPONSE_SHARE * (outcome.responseTime ?? 0);
    const slopes = curve && canLimit && !fit.memory ? curve.slopeRange.filter((slope) => slope !== curve.slope) : [];
    doubts.push(
      matters ? bothWays(error).map((factor) => scaleService(fit, name, factor)) : [],
      backgroundFactors(station).map((factor) => scaleService(fit, name, factor)),
      slopes.map((slope) => replaceStation(fit, { ...station, curve: curve && { ...curve, slope } })),
      alternatives.map(({ servers, factor }) => {
        const chosen = scenario.servers?.get(name) ?? servers;
        return withServers(scaleService(fit, name, factor), name, chosen);
      }),
    );
  });
  const thinks = scenario.thinkTime === undefined && fit.thinkError ? bothWays(fit.thinkError) : [];
  const memories = fit.memory ? memoryRange(fit.memory) : [];
  doubts.push(
    thinks.map((factor) => scaleThinking(fit, factor)),
    memories.map((memory) => ({ ...fit, memory })),
  );
  return doubts.filter((ends) => ends.length > 0);
}

/** `ends` are a figure's values at the ends of each doubt; Infinity where it has no limit. */
export function combine(value: number, ends: readonly (readonly number[])[]): Interval {
  let upward = 0;
  let downward = 0;
  for (const values of ends) {
    let highest = value;
    let lowest = value;
    for (const each of values) {
      if (each > highest) highest = each;
      if (each < lowest) lowest = each;
    }
    upward += Math.log(highest / value) ** 2 || 0;
    downward += Math.log(lowest / value) ** 2 || 0;
  }
  const high = value * Math.exp(Math.sqrt(upward));
  return [value * Math.exp(-Math.sqrt(downward)), Number.isFinite(high) ? high : null];
}

export function intervalsOf(fit: Fit, scenario: Scenario, outcome: Outcome): Intervals {
  if (!fit.stations) return NO_INTERVALS;
  const outcomes = doubtsAbout(fit, scenario, outcome).map((ends) =>
    ends.map(tryToEvaluate).filter((each) => each !== undefined),
  );
  const intervalOf = (figure: (each: OutcomeTotals) => number | null, more: number[] = []): Interval | null => {
    const ends = outcomes.map((pair) => pair.map((each) => figure(each) ?? Infinity));
    const value = figure(outcome);
    if (value !== null) return combine(value, [...ends, more.map((factor) => factor * value)]);
    // No limit was found, but some doubt may set one.
    const lowest = Math.min(...ends.flat());
    return lowest < Infinity ? [lowest, null] : null;
  };
  return {
    responseTime: intervalOf(({ responseTime }) => responseTime, fit.misfit ? [fit.misfit] : []),
    throughput: intervalOf(({ throughput }) => throughput),
    saturationUsers: intervalOf(({ saturation }) => saturation.users),
    saturationThroughput: intervalOf(({ saturation }) => saturation.throughput),
  };
}

/** A fit at the edge of what can be solved may have a neighbour that is past it. */
function tryToEvaluate(fit: Fit): OutcomeTotals | undefined {
  return attempt(() => evaluateTotals(fit)).value;
}

function bothWays(error: number): number[] {
  return [Math.exp(-NINETY_PERCENT * error), Math.exp(NINETY_PERCENT * error)];
}

function replaceStation(fit: Fit, station: FittedStation): Fit {
  return { ...fit, stations: fit.stations?.map((each) => (each.name === station.name ? station : each)) ?? [] };
}

function memoryRange(memory: FittedMemory): FittedMemory[] {
  if (memory.type === 'swapping') return memory.jobSizeRange.map((jobSize) => ({ ...memory, jobSize }));
  const { scale, exponent } = memory.lifetime;
  return [-1, 1].map((sign) => {
    const change = sign * NINETY_PERCENT * memory.exponentError;
    return { ...memory, lifetime: { scale: scale * memory.typicalShare ** -change, exponent: exponent + change } };
  });
}
