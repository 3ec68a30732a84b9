import { BEYOND_CHANCE, CHANCE_OF_MOVING, CURVE_POWER, CURVE_STEP, ROUGH_SLOPE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { chiSquaredDeviations } from '../arithmetic';
import { progressAt, type DemandShape } from './curve';
import { slopeAcross, slopeWithin, type LoadEvidence, type Rate } from './slope-evidence';
import { weighSlope } from './weigh-slope';

/** Which evidence to use, and the curve's form. The others are kept so that the choice can be tested again. */
export interface DemandMethod {
  within: boolean;
  across: boolean;
  power: number;
  /** Takes the measured rates as they are, with no curve and no shrinking. */
  raw?: boolean;
}

/** The best of those in docs/accuracy.md on loads left out. */
export const DEFAULT_METHOD: DemandMethod = { within: true, across: true, power: CURVE_POWER };

export interface RateQuality {
  /** The squared coefficient of variation of the times in the rates. */
  variability: number;
  /** Whether they are rates by queue length of a memoryless station, and so the model's own parameters. */
  isExact: boolean;
  /** Whether it serves in turn, in exponential times. */
  isTextbook: boolean;
}

export function fitShape(
  loads: readonly LoadEvidence[],
  { variability, isExact, isTextbook }: RateQuality,
  method: DemandMethod,
): DemandShape {
  const { power } = method;
  const within = slopeWithin(method.within ? loads : [], variability, power);
  if (method.raw) {
    const steps = residualSteps(loads, 0, power).map(({ upTo, value }): [number, number] => [upTo, value]);
    return { slope: 0, slopeRange: [0, 0], steps, power };
  }
  const rough = {
    slope: Math.max(-ROUGH_SLOPE.most, Math.min(ROUGH_SLOPE.most, within.slope)),
    precision: 1 / (1 / within.precision + ROUGH_SLOPE.variance),
  };
  const { slope, slopeRange } = weighSlope(
    isExact ? within : rough,
    slopeAcross(method.across ? loads : [], power),
    isTextbook ? CHANCE_OF_MOVING.textbook : CHANCE_OF_MOVING.other,
  );
  const residuals = method.within && isExact ? residualSteps(loads, within.slope, power) : [];
  const misfit = sum(residuals, ({ value, count }) => (count * value ** 2) / variability);
  // Steps follow noise into the tail, where it costs most, so the bar is high.
  if (chiSquaredDeviations(misfit, residuals.length - 2) < BEYOND_CHANCE.once)
    return { slope, slopeRange, steps: [], power };

  // Each step is shrunk by its share of noise, the rest of the scatter being real.
  const real = (variability * (misfit - residuals.length)) / sum(residuals, ({ count }) => count);
  const steps = residuals.map(({ upTo, value, count }): [number, number] => [
    upTo,
    (value * real) / (real + variability / count),
  ]);
  return { slope, slopeRange, steps, power };
}

/** What a slope leaves unexplained, as the logarithm of seconds taken over seconds expected. */
function residualSteps(
  loads: readonly LoadEvidence[],
  slope: number,
  power: number,
): { upTo: number; value: number; count: number }[] {
  const rates: Rate[] = [];
  for (const load of loads) {
    const levelled = load.rates.map(({ crowding, seconds, count }) => ({
      crowding,
      seconds: seconds * Math.exp(-slope * progressAt(crowding, power)),
      count,
    }));
    const scale = sum(levelled, ({ count }) => count) / sum(levelled, ({ seconds }) => seconds);
    if (!Number.isFinite(scale)) continue;
    for (const rate of levelled) rate.seconds *= scale;
    rates.push(...levelled);
  }
  const groups: (Rate & { from: number })[] = [];
  let remaining = sum(rates, ({ count }) => count);
  for (const { crowding, seconds, count } of rates.sort((left, right) => left.crowding - right.crowding)) {
    let group = groups.at(-1);
    const isFull = group && group.count >= CURVE_STEP.completions && crowding >= CURVE_STEP.width * group.from;
    if (!group || (isFull && crowding > group.crowding && remaining >= CURVE_STEP.completions)) {
      group = { from: crowding, crowding, seconds: 0, count: 0 };
      groups.push(group);
    }
    group.crowding = crowding;
    group.seconds += seconds;
    group.count += count;
    remaining -= count;
  }
  return groups
    .filter(({ seconds, count }) => seconds > 0 && count > 0)
    .map(({ crowding, seconds, count }) => ({ upTo: crowding, value: Math.log(seconds / count), count }));
}
