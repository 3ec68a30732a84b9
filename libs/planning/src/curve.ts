import type { Fit } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { Uncertainty, applyScenario, evaluate, measureOf, totalsAtLoads, type Scenario } from '@kneepoint/prediction';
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
  if (!intervals) return curveThrough(applyScenario(fit, scenario), measure, loads);

  const uncertainty = fit.stations && new Uncertainty(fit, scenario, outcome);
  const pointAt = (load: number): CurvePoint[] => {
    const there = evaluate(fit, { ...scenario, [measure]: load });
    const { responseTime, throughput } = there;
    if (responseTime === null) return [];
    return [
      { load, responseTime, throughput, interval: uncertainty?.at({ [measure]: load }, there).responseTime ?? null },
    ];
  };
  return loads.flatMap((load) => attempt(() => pointAt(load)).value ?? []);
}

/** The same without intervals, of a fit that has been evaluated before, and whose load is of this measure. */
export function curveThrough(fit: Fit, measure: Measure, loads: readonly number[]): CurvePoint[] {
  const totals = totalsAtLoads(fit, measure, loads);
  const points: CurvePoint[] = [];
  for (const [index, load] of loads.entries()) {
    const { responseTime = null, throughput = 0 } = totals[index] ?? {};
    if (responseTime !== null) points.push({ load, responseTime, throughput });
  }
  return points;
}

/** Whole users evenly up to twice the saturation point, or arrival rates up to just short of it. */
export function loadsAround(limit: number, measure: Measure, steps: number): number[] {
  const top = Math.max(steps, Math.ceil(2 * limit));
  return Array.from({ length: steps }, (_, step) =>
    measure === 'users' ? Math.round(((step + 1) * top) / steps) : ((step + 1) * limit) / (steps + 1),
  );
}
