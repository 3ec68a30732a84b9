/**
 * Weighs the evidence for a slope against constant demand, by Bayesian model averaging.
 *
 * A slope has a quick part, which follows the queue from moment to moment and shows within one load, and a slow part,
 * such as a clock that speeds up under sustained work, which shows only from one load to another. Each is either
 * absent or normal about 0. The slow part is likelier where the quick one is present.
 */
import { MOVEMENTS, NEGLIGIBLE_SLOPE, SLOPE_WORTH_MODELLING } from '@kneepoint/priors';
import { bisect, sum } from '@kneepoint/solver';
import { normalChanceBelow } from '../arithmetic';
import type { DemandShape } from './curve';
import type { Measurement } from './slope-evidence';

interface Belief {
  chance: number;
  mean: number;
  variance: number;
}

/** `prior` is the chance, before any evidence, that demand moves. */
export function weighSlope(
  within: Measurement,
  across: Measurement,
  prior: number,
): Pick<DemandShape, 'slope' | 'slopeRange'> {
  const hypotheses = [
    { chance: 1 - prior, quick: 0, slow: 0 },
    ...MOVEMENTS.map(({ share, quick, slow }) => ({ chance: prior * share, quick, slow })),
  ];
  const updated = hypotheses.map(({ chance, quick, slow }) => {
    const quickPart = update({ chance: Math.log(chance), mean: 0, variance: quick }, within);
    return update({ ...quickPart, variance: quickPart.variance + slow }, across);
  });
  const best = Math.max(...updated.map(({ chance }) => chance));
  const total = sum(updated, ({ chance }) => Math.exp(chance - best));
  const beliefs = updated.map((belief) => ({ ...belief, chance: Math.exp(belief.chance - best) / total }));

  const moving = sum(beliefs, ({ chance, variance }) => (variance > 0 ? chance : 0));
  const trust = Math.max(0, (moving - SLOPE_WORTH_MODELLING) / (1 - SLOPE_WORTH_MODELLING));
  const estimate = trust && (trust * sum(beliefs, ({ chance, mean }) => chance * mean)) / moving;
  const slope = Math.abs(estimate) < NEGLIGIBLE_SLOPE ? 0 : estimate;

  const chanceBelow = (value: number): number =>
    sum(beliefs, ({ chance, mean, variance }) => {
      if (variance === 0) return value > mean ? chance : 0;
      return chance * normalChanceBelow((value - mean) / Math.sqrt(variance));
    });
  const quantile = (share: number): number => {
    const value = bisect(slope - 2, slope + 2, (each) => chanceBelow(each) < share, { steps: 14 }).low;
    return Math.abs(value) < 1e-3 ? 0 : value;
  };
  return { slope, slopeRange: [Math.min(slope, quantile(0.05)), Math.max(slope, quantile(0.95))] };
}

/** Here `chance` is a logarithm, and leaves out the factors that every hypothesis shares. */
function update({ chance, mean, variance }: Belief, { slope, precision }: Measurement): Belief {
  const spread = 1 + variance * precision;
  return {
    chance: chance - (Math.log(spread) + (precision * (slope - mean) ** 2) / spread) / 2,
    mean: mean + ((slope - mean) * variance * precision) / spread,
    variance: variance / spread,
  };
}
