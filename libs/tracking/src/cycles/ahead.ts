/** The peaks of the days to come, and the first that meets a limit. Times are wall times. */
import { MOST_REACH, NINETY_PERCENT } from '@kneepoint/priors';
import type { Interval } from '@kneepoint/wording';
import { DAY, weekdayOf } from './clock';
import { tighteningOf } from './creep';
import { estimateAt, type Estimate, type Growth } from './growth';
import type { Pattern } from './pattern';

const FURTHEST_DAYS = 730;

export type GrownPattern = Pattern & { growth: Growth };

export interface Ceiling {
  load: number;
  interval: Interval | null;
  /** The share by which it falls for each share that demand rises. At saturation that is 1. */
  sensitivity: number;
}

export interface Meeting {
  time: number;
  interval: Interval;
}

interface DayAhead {
  day: number;
  load: Estimate;
  tightening: Estimate;
}

export function hasGrowth(pattern: Pattern | undefined): pattern is GrownPattern {
  return pattern?.growth !== undefined;
}

export function isGrowing({ growth, creep }: GrownPattern): boolean {
  return growth.isRising || creep.length > 0;
}

export function lastDayOf({ peaks }: Pattern): number {
  return peaks.at(-1)?.day ?? 0;
}

/**
 * The logarithm of the peak, on the highest weekday. Growth that may be chance is not carried forward, nor is a fall;
 * but the error still allows for either. `level` is the fitted one of the last day seen, or of this if it is earlier.
 */
export function peakOn(
  pattern: GrownPattern,
  day: number,
  level = estimateAt(pattern.growth, Math.min(day, lastDayOf(pattern))).mean,
): Estimate {
  const fitted = estimateAt(pattern.growth, day);
  // Once demand is known to grow, a date will be given, and must not be put off for want of proof about the load.
  if (isGrowing(pattern) && fitted.mean >= level) return fitted;
  return { mean: level, error: Math.hypot(fitted.error, fitted.mean - level) };
}

type DaySearch = (from: number, holds: (ahead: DayAhead) => boolean) => DayAhead | undefined;

/** Finds the first of the ordinary days to come, from this one on, for which it holds. Each is worked out once. */
function searchOfDays(pattern: GrownPattern, level: number): DaySearch {
  const { growth, creep } = pattern;
  const last = lastDayOf(pattern);
  const end = last + Math.floor(Math.min(FURTHEST_DAYS, MOST_REACH * growth.span));
  const known: DayAhead[] = [];
  const aheadOn = (day: number, below: number): DayAhead => {
    const { mean, error } = peakOn(pattern, day, level);
    return { day, load: { mean: mean + below, error }, tightening: tighteningOf(creep, last, day) };
  };
  return (from, holds) => {
    for (let day = from; day < end; day++) {
      const below = growth.weekdays[weekdayOf(day)] ?? null;
      if (below === null) continue;
      const ahead = known[day - last] ?? aheadOn(day, below);
      known[day - last] = ahead;
      if (holds(ahead)) return ahead;
    }
    return undefined;
  };
}

/** Nothing if no usual peak meets it within ten times the history. The interval is open if none surely does. */
export function firstMeeting(pattern: GrownPattern, ceiling: Ceiling, now: number): Meeting | undefined {
  const { growth, hours } = pattern;
  const { load: limit, interval, sensitivity } = ceiling;
  const [lowest, highest] = interval ?? [limit, limit];
  const nearer = Math.log(limit / Math.min(limit, lowest));
  const further = Math.log(Math.max(limit, highest ?? Infinity) / limit);
  const first = Math.max(lastDayOf(pattern), Math.floor((now - hours.busyUntil) / DAY) + 1);

  const excessOn = ({ load, tightening }: DayAhead): number =>
    load.mean + sensitivity * tightening.mean - Math.log(limit);
  const doubtOn = ({ load, tightening }: DayAhead): number =>
    growth.reach * Math.hypot(load.error, sensitivity * tightening.error);
  // Without growth no later peak is above today's, and most systems have none.
  const { mean: level } = peakOn(pattern, lastDayOf(pattern));
  if (!isGrowing(pattern) && level < Math.log(limit)) return undefined;
  const findDay = searchOfDays(pattern, level);
  const likeliest = findDay(first, (each) => excessOn(each) >= 0);
  if (!likeliest) return undefined;
  // A day that is high by chance gets there before the usual peak does.
  const chance = (NINETY_PERCENT * growth.scatter) / 2;
  const earliest =
    findDay(first, (each) => excessOn(each) + Math.hypot(doubtOn(each), nearer, chance) >= 0) ?? likeliest;
  const isSure = (each: DayAhead): boolean => excessOn(each) >= Math.hypot(doubtOn(each), further);
  const latest = further < Infinity ? findDay(likeliest.day, isSure) : undefined;

  const timeOf = ({ day }: DayAhead, hour: number): number => Math.max(now, day * DAY + hour);
  return {
    time: timeOf(likeliest, hours.peak),
    interval: [timeOf(earliest, hours.busyFrom), latest ? timeOf(latest, hours.busyUntil) : null],
  };
}
