/** A straight line through the recent load, over as many windows as one line describes. */
import {
  CONSISTENT_SLOPE,
  MOST_REACH,
  NINETY_PERCENT,
  NEGLIGIBLE_RISE,
  SAME_LEVEL,
  SIGNIFICANT_SLOPE,
  TREND_LOOKBACKS,
} from '@kneepoint/priors';
import type { Interval } from '@kneepoint/wording';
import { studentOf, wideningFor } from './statistics';

export const MOST_POINTS = Math.max(...TREND_LOOKBACKS);

/** Users or arrivals a second, at a window's middle. */
export type LoadPoint = [time: number, level: number];

export interface Trend {
  /** The line passes through this point. */
  time: number;
  level: number;
  /** A second; 0 unless it is significant. */
  slope: number;
  /** The seconds of history behind it. */
  span: number;
  /** Half the width of a significant slope's 90% interval. The first release did not store it. */
  slopeDoubt?: number | undefined;
}

interface Line extends Trend {
  /** The sum of squared distances from the mean time. */
  leverage: number;
  count: number;
  /** Of the residuals: the sum of their squares, the same of the steps between neighbours, and the latest. */
  squares: number;
  squaredSteps: number;
  lastResidual: number;
}

export function trendOf(points: readonly LoadPoint[]): Trend | undefined {
  const lines: Line[] = [];
  for (const lookback of TREND_LOOKBACKS) {
    const count = Math.min(lookback, points.length);
    if (count < TREND_LOOKBACKS[0] || count === lines.at(-1)?.count) break;
    const line = lineThrough(points.slice(-count));
    // Differences between neighbours measure the noise even where a bend spoils the line.
    const noise = Math.sqrt(line.squaredSteps / (2 * (count - 1)));
    const differsFrom = ({ slope, leverage }: Line): boolean =>
      Math.abs(slope - line.slope) > (CONSISTENT_SLOPE * noise) / Math.sqrt(leverage) + 1e-12;
    if (lines.some(differsFrom)) break;
    lines.push(line);
  }
  const line = lines.at(-1);
  if (line && isSignificant(line)) {
    const slopeDoubt = studentOf(NINETY_PERCENT, line.count - 2) * slopeErrorOf(line);
    return { time: line.time, level: line.level, slope: line.slope, span: line.span, slopeDoubt };
  }
  const last = points.at(-1);
  if (!last) return undefined;
  const [time, latest] = last;
  const isLevel =
    line && Math.abs(line.lastResidual) > 0 && Math.abs(latest - line.level) <= SAME_LEVEL * deviationOf(line);
  return { time, level: isLevel ? line.level : latest, slope: 0, span: line?.span ?? 0 };
}

export function levelAt({ time, level, slope }: Trend, when: number): number {
  return level + slope * (when - time);
}

/** From `now`; 0 if a rising load is past the limit already. */
export function secondsUntil(trend: Trend, limit: number, now: number, horizon: number): number | null {
  if (trend.slope <= 0) return null;
  const seconds = Math.max(0, (limit - levelAt(trend, now)) / trend.slope);
  return seconds <= Math.min(horizon, MOST_REACH * trend.span) ? seconds : null;
}

/** The 90% interval of that, from the doubts about the slope and the limit. */
export function intervalUntil(trend: Trend, limit: number, [lowest, highest]: Interval, now: number): Interval {
  const seconds = (limit - levelAt(trend, now)) / trend.slope;
  const ofSlope = ((trend.slopeDoubt ?? 0) / trend.slope) * Math.abs(now + seconds - trend.time);
  const widthTo = (end: number): number => Math.hypot(ofSlope, (end - limit) / trend.slope);
  return [Math.max(0, seconds - widthTo(lowest)), highest && Math.max(0, seconds + widthTo(highest))];
}

/** Points are read by index, since taking each apart as a list would cost more than the sums. */
function lineThrough(points: readonly LoadPoint[]): Line {
  let time = 0;
  let level = 0;
  let leverage = 0;
  let product = 0;
  for (const { 0: when, 1: load } of points) {
    time += when;
    level += load;
  }
  time /= points.length;
  level /= points.length;
  for (const { 0: when, 1: load } of points) {
    leverage += (when - time) ** 2;
    product += (when - time) * (load - level);
  }
  const slope = product / leverage;
  let squares = 0;
  let squaredSteps = 0;
  let lastResidual = NaN;
  for (const { 0: when, 1: load } of points) {
    const residual = load - level - slope * (when - time);
    squares += residual ** 2;
    squaredSteps += (residual - lastResidual) ** 2 || 0;
    lastResidual = residual;
  }
  const span = (points.at(-1)?.[0] ?? 0) - (points[0]?.[0] ?? 0);
  return { time, level, slope, span, leverage, count: points.length, squares, squaredSteps, lastResidual };
}

function deviationOf({ squares, count }: Line): number {
  return Math.sqrt(squares / (count - 2));
}

/** Sessions outlast a window, so neighbouring errors agree, and count as fewer independent points. */
function slopeErrorOf(line: Line): number {
  const { count, squares, squaredSteps, leverage } = line;
  const measured = 1 - squaredSteps / (2 * squares) || 0;
  // Fitting a line takes some of the agreement out of its residuals; this is about how much.
  const widening = wideningFor(measured + (2 + 4 * measured) / count);
  return (deviationOf(line) * widening) / Math.sqrt(leverage);
}

function isSignificant(line: Line): boolean {
  const { count, slope, level, span } = line;
  const bar = studentOf(SIGNIFICANT_SLOPE, count - 2);
  return Math.abs(slope) > bar * slopeErrorOf(line) && Math.abs(slope) * span > NEGLIGIBLE_RISE * level;
}
