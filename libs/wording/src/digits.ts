/** Estimates, with no more digits than their intervals support. */
import { formatInterval, formatNumber, formatUsers, type Interval } from './format';
import { withUnit, type Measure } from './load';
import { withAtMost } from './number-formats';

const FEWEST_DIGITS = 2;
const MOST_DIGITS = 4;

/** The last digit shown must change at least this often across the interval. */
const STEPS_IN_AN_INTERVAL = 3;

function magnitudeOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}

/** An interval that is open at one end supports the fewest digits, and a figure without one is exact. */
function digitsOf(value: number, interval: Interval | null): number {
  if (!interval) return MOST_DIGITS;
  const [low, high] = interval;
  if (high === null) return FEWEST_DIGITS;
  const supported = magnitudeOf(value) - magnitudeOf((high - low) / STEPS_IN_AN_INTERVAL) + 1;
  return Math.min(MOST_DIGITS, Math.max(FEWEST_DIGITS, supported || FEWEST_DIGITS));
}

export function formatRounded(value: number, digits = FEWEST_DIGITS): string {
  return withAtMost(value, digits, 'Significant');
}

/** @example formatEstimate(54.12, [48.18, 60.81]) // "54" */
export function formatEstimate(value: number, interval: Interval | null): string {
  return formatRounded(value, digitsOf(value, interval));
}

/** @example formatRange([48.18, 60.81]) // "48 to 61" */
export function formatRange(interval: Interval | null, format = formatEstimate): string {
  return formatInterval(interval, (end) => format(end, interval));
}

export function formatRoundedTime(seconds: number, digits = FEWEST_DIGITS): string {
  return seconds >= 1 ? `${formatRounded(seconds, digits)} s` : `${formatRounded(1000 * seconds, digits)} ms`;
}

/** @example formatEstimatedTime(0.1061, [0.0557, 0.205]) // "110 ms" */
export function formatEstimatedTime(seconds: number, interval: Interval | null): string {
  return formatRoundedTime(seconds, digitsOf(seconds, interval));
}

/** A limit on the load, as a bare figure. */
export function formatLimit(limit: number, measure: Measure, interval: Interval | null): string {
  if (interval) return formatEstimate(limit, interval);
  return measure === 'users' ? formatUsers(limit) : formatNumber(limit);
}

/** @example describeLimit(35.62, 'users', [26.3, 48.3]) // "36 users" */
export function describeLimit(limit: number, measure: Measure, interval: Interval | null): string {
  return withUnit(formatLimit(limit, measure, interval), measure);
}
