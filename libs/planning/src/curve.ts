import type { Fit } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { Uncertainty, evaluate, evaluateTotals, measureOf, type Scenario } from '@kneepoint/prediction';
import type { Interval, Measure } from '@kneepoint/wording';

export interface CurvePoint {
  /** Users, or arrivals a second. */
  load: number;
  responseTime: number;
  throughput: number;
  interval?: Interval | null | undefined;
}

/** The response at each load that can be solved and is not an overload. */
export function responseCurve(
  fit: Fit,
  scenario: Scenario,
  loads: readonly number[],
  { intervals = false } = {},
): CurvePoint[] {
  const outcome = evaluate(fit, scenario);
  const measure = measureOf(outcome);
  const uncertainty = intervals && fit.stations ? new Uncertainty(fit, scenario, outcome) : undefined;
  const pointAt = (load: number): CurvePoint[] => {
    const there = { ...scenario, [measure]: load };
    const whole = intervals ? evaluate(fit, there) : undefined;
    const { responseTime, throughput } = whole ?? evaluateTotals(fit, there);
    if (responseTime === null) return [];
    const interval = whole && (uncertainty?.at({ [measure]: load }, whole).responseTime ?? null);
    return [{ load, responseTime, throughput, ...(whole && { interval }) }];
  };
  return loads.flatMap((load) => attempt(() => pointAt(load)).value ?? []);
}

/** Whole users evenly up to twice the saturation point, or arrival rates up to just short of it. */
export function loadsAround(limit: number, measure: Measure, steps: number): number[] {
  const top = Math.max(steps, Math.ceil(2 * limit));
  return Array.from({ length: steps }, (_, step) =>
    measure === 'users' ? Math.round(((step + 1) * top) / steps) : ((step + 1) * limit) / (steps + 1),
  );
}
