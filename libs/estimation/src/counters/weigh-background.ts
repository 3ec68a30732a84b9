import { BACKGROUND_PRIOR_POWER, BACKGROUND_PRIOR_UTILIZATION, LEAST_REQUEST_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { Use } from './learn-use';

const STEPS = 400;

/** In servers. */
export interface Background {
  servers: number;
  /** Its 90% range. */
  range: [number, number];
}

/**
 * The likeliest background among `busy` servers, given a measurement or none. With none that is 0, which is the
 * utilisation law, and errs toward too little capacity.
 */
export function weighBackground(busy: number, measured: Use['background']): Background {
  const most = 1 - LEAST_REQUEST_SHARE;
  const mean = measured ? Math.max(-most, Math.min(most, measured.servers / busy)) : 0;
  const error = measured ? Math.max(1e-6, measured.error / busy) : Infinity;
  const from = Math.max(0, mean - 5 * error);
  const to = Math.min(most, Math.max(0, mean) + 5 * error);
  const points = Array.from({ length: STEPS + 1 }, (_, step) => {
    const share = from + ((to - from) * step) / STEPS;
    return { share, belief: BACKGROUND_PRIOR_POWER * Math.log(1 - share) - ((share - mean) / error) ** 2 / 2 };
  });
  const best = points.reduce((top, each) => (each.belief > top.belief ? each : top));
  const chances = points.map(({ belief }) => Math.exp(belief - best.belief));
  const quantile = (wanted: number): number => {
    let remaining = wanted * sum(chances, Number);
    for (const [index, chance] of chances.entries()) {
      remaining -= chance;
      if (remaining <= 0) return points[index]?.share ?? to;
    }
    return to;
  };
  return {
    servers: busy * best.share,
    range: [busy * Math.min(best.share, quantile(0.05)), busy * Math.max(best.share, quantile(0.95))],
  };
}

/** As shares of the busy time. */
export const PRIOR_BACKGROUND = weighBackground(1, undefined);

/**
 * Requests that go on getting cheaper raise the limit just as more background would, and a line through light loads
 * cannot rule that out. So the range keeps the prior's top, for the part of the way to saturation that was not seen.
 */
export function allowingCheaperRequests({ servers, range }: Background, busy: number, fullest: number): Background {
  const [low, high] = range;
  const [, priorHigh] = PRIOR_BACKGROUND.range;
  const unseen = Math.min(1, (1 - fullest) / (1 - BACKGROUND_PRIOR_UTILIZATION));
  return { servers, range: [low, Math.max(high, unseen * priorHigh * busy)] };
}
