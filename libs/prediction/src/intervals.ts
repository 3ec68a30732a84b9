/**
 * 90% intervals. Each doubt about a fit is pushed, alone, to each end of its own 90% range, and the effects on a
 * figure's logarithm are added in quadrature, upward and downward apart. That is exact for normal errors and a
 * log-linear figure, and unlike a derivative it also sees a bottleneck change, or a queue overload.
 *
 * That is done at the fit's own load. At any other, response and throughput are bounded by the fit's corners.
 */
import type { Fit } from '@kneepoint/estimation';
import { SAME_LOAD } from '@kneepoint/priors';
import type { Interval } from '@kneepoint/wording';
import { withinBounds } from './bounds';
import { cornersOf, type TriedDoubt } from './corners';
import { evaluate } from './evaluate';
import type { Outcome, OutcomeTotals } from './outcome';
import { applyScenario, type Scenario } from './scenario';
import { tryDoubts, tryToEvaluate } from './try-doubts';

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

type Figure = (totals: OutcomeTotals) => number | null;
type Load = Pick<Scenario, 'users' | 'arrivalRate'>;

const responseOf: Figure = ({ responseTime }) => responseTime;
const throughputOf: Figure = ({ throughput }) => throughput;

/** `ends` are a figure's values at the ends of each doubt; Infinity where it has no limit. */
export function combine(value: number, ends: readonly (readonly number[])[]): Interval {
  let upward = 0;
  let downward = 0;
  for (const values of ends) {
    upward += Math.log(Math.max(value, ...values) / value) ** 2 || 0;
    downward += Math.log(Math.min(value, ...values) / value) ** 2 || 0;
  }
  const high = value * Math.exp(Math.sqrt(upward));
  return [value * Math.exp(-Math.sqrt(downward)), Number.isFinite(high) ? high : null];
}

export function intervalsOf(fit: Fit, scenario: Scenario, outcome: Outcome): Intervals {
  return fit.stations ? new Uncertainty(fit, scenario, outcome).at(scenario, outcome) : NO_INTERVALS;
}

/** The doubts about a fit under a scenario, tried once and then good for any load. */
export class Uncertainty {
  readonly doubts: TriedDoubt[];
  private readonly fit: Fit;
  private readonly own: Outcome;
  private corners: Fit[] | undefined;

  /** `outcome` is the scenario's. `tried` are the doubts of a fit that differs only in its bounds and its misfit. */
  constructor(original: Fit, scenario: Scenario, outcome: Outcome, tried?: TriedDoubt[]) {
    // Where the scenario changes the kind of load, the fit has no load of its own of that kind.
    const ownLoad =
      hasLoad(scenario) && isSameKind(original, scenario)
        ? { ...scenario, users: undefined, arrivalRate: undefined }
        : scenario;
    const fit = applyScenario(original, ownLoad);
    this.fit = fit;
    this.own = hasLoad(scenario) ? evaluate(fit) : outcome;
    this.doubts = tried ?? tryDoubts(fit, scenario, this.own);
  }

  /** `outcome` is the scenario's at that load. */
  at(load: Load, outcome: Outcome): Intervals {
    const saturation = withinBounds(this.fit, outcome, {
      saturationUsers: this.inQuadrature((each) => each.saturation.users, outcome),
      saturationThroughput: this.inQuadrature((each) => each.saturation.throughput, outcome),
    });
    const misfit = this.fit.misfit && outcome.responseTime !== null ? [this.fit.misfit * outcome.responseTime] : [];
    if (!hasLoad(load)) {
      const responseTime = this.inQuadrature(responseOf, outcome, misfit);
      return { responseTime, throughput: this.inQuadrature(throughputOf, outcome), ...saturation };
    }
    this.corners ??= cornersOf(this.fit, this.own, this.doubts);
    const there = { users: load.users, arrivalRate: load.arrivalRate };
    const totals = [outcome, ...this.corners.flatMap((corner) => tryToEvaluate(corner, there) ?? [])];
    return {
      responseTime: rangeOf([...totals.map(responseOf), ...misfit]),
      throughput: this.aboveSustained(rangeOf(totals.map(throughputOf)), outcome),
      ...saturation,
    };
  }

  /** Clearly more users than were seen are served no less than those were, unless throughput falls past a peak. */
  private aboveSustained(interval: Interval | null, { users, throughput, saturation }: Outcome): Interval | null {
    const sustained = this.fit.bounds?.sustained ?? 0;
    const isHeavier = users !== null && users >= SAME_LOAD * (this.own.users ?? Infinity);
    if (!interval || !isHeavier || saturation.retrograde) return interval;
    const [low, high] = interval;
    return [Math.max(low, Math.min(sustained, this.own.throughput, throughput)), high];
  }

  private inQuadrature(figure: Figure, outcome: Outcome, more: number[] = []): Interval | null {
    const ends = this.doubts.map(({ totals }) =>
      totals.filter((each) => each !== undefined).map((each) => figure(each) ?? Infinity),
    );
    const value = figure(outcome);
    const own = figure(this.own);
    if (value === null || own === null) {
      // No limit was found, but some doubt may set one.
      const lowest = Math.min(...ends.flat());
      return lowest < Infinity ? [lowest, null] : null;
    }
    // Arrivals beside users leave them less room, so the limit can move with the load asked about.
    const [low, high] = combine(own, [...ends, more]);
    return value === own ? [low, high] : [(low * value) / own, high && (high * value) / own];
  }
}

function hasLoad({ users, arrivalRate }: Load): boolean {
  return users !== undefined || arrivalRate !== undefined;
}

function isSameKind({ model }: Fit, { users, arrivalRate }: Load): boolean {
  if (model.classes) return true;
  return model.users === undefined ? users === undefined : arrivalRate === undefined;
}

/** Null stands for a figure without limit. */
function rangeOf(values: readonly (number | null)[]): Interval | null {
  const known = values.filter((value) => value !== null);
  if (known.length === 0) return null;
  return [Math.min(...known), known.length < values.length ? null : Math.max(...known)];
}
