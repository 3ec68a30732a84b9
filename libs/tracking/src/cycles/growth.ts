/**
 * How a figure grows from day to day. A few weeks seldom tell growth by equal steps from compound growth, though the
 * two part ways later. So both are fitted, to logarithms, and weighed by their likelihood; the distance between them
 * is part of the error.
 */
import { FEWEST_DAYS, NINETY_PERCENT, ODDS_ON_STRAIGHT, SIGNIFICANT_GROWTH } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { mean } from 'simple-statistics';
import { studentOf, wideningFor } from '../statistics';
import { DAYS_A_WEEK, weekdayOf } from './clock';
import { ALIKE, LEAST_FREEDOM, courseOf, type Course } from './course';
import { LOWEST_SHARE, regress, regressStraight, type Point, type Regression } from './regression';

/** Exact figures would leave no scatter, and a likelihood without limit. */
const LEAST_DEVIATION = 1e-3;

interface Form {
  isStraight: boolean;
  weight: number;
  /** At the centre, on the highest weekday. */
  level: number;
  slope: number;
  slopeError: number;
}

/** Plain data. Every figure is of logarithms, and by the day. */
export interface Growth {
  centre: number;
  forms: Form[];
  levelError: number;
  isRising: boolean;
  /** How far each weekday lies below the highest; null for one that has had no ordinary day. */
  weekdays: (number | null)[];
  /** The standard deviation of an ordinary day. */
  scatter: number;
  /** Standard errors to each end of a 90% interval. */
  reach: number;
  /** The ordinary days that it rests on, and how many days its slope reaches back. */
  days: number[];
  span: number;
}

export interface Estimate {
  mean: number;
  error: number;
}

/** Nothing from too few ordinary days. */
export function growthOf(all: readonly Point[]): Growth | undefined {
  if (all.length < FEWEST_DAYS) return undefined;
  const course = courseOf(all);
  const { points, design, since, isBent } = course;
  const recent = points.filter(({ day }) => day >= since);
  if (recent.length === 0) return undefined;
  const centre = mean(recent.map(({ day }) => day));
  const compound = regress(points, { ...design, progressOf: (day) => day - centre });
  if (!(compound.freedom >= LEAST_FREEDOM && Number.isFinite(compound.slope))) return undefined;
  const straight = regressStraight(points, design, centre, isBent ? since : undefined);

  const scatterOf = ({ deviation }: Regression): number => Math.max(LEAST_DEVIATION, deviation);
  const better = straight.squares < compound.squares ? straight : compound;
  const scatter = scatterOf(better);
  const widening = wideningFor(correlationOf(better));
  const odds = ODDS_ON_STRAIGHT * (scatterOf(compound) / scatterOf(straight)) ** (better.freedom / widening ** 2);
  const week = weekOf(course, better, recent);
  const formOf = (fit: Regression, isStraight: boolean, weight: number): Form => ({
    isStraight,
    weight,
    level: weekOf(course, fit, recent).highest,
    slope: fit.slope,
    slopeError: widening * fit.slopeError,
  });
  const days = points.map(({ day }) => day);
  const span = Math.max(...days) - (isBent ? since : Math.min(...days)) + 1;
  const bar = studentOf(SIGNIFICANT_GROWTH, better.freedom) * widening * better.slopeError;
  return {
    centre,
    forms: [formOf(straight, true, 1 - 1 / (1 + odds)), formOf(compound, false, 1 / (1 + odds))],
    levelError: widening * week.error,
    isRising: better.slope > Math.max(bar, LEAST_DEVIATION / span),
    weekdays: week.levels.map((level) => (Number.isNaN(level) ? null : level - week.highest)),
    scatter,
    reach: studentOf(NINETY_PERCENT, better.freedom),
    days,
    span,
  };
}

/** On the highest weekday, were that this day. */
export function estimateAt({ forms, centre, levelError }: Growth, day: number): Estimate {
  const days = day - centre;
  let middle = 0;
  for (const form of forms) middle += form.weight * valueAfter(form, days);
  let variance = 0;
  for (const form of forms) {
    const error = (form.slopeError * days) / (form.isStraight ? shareAfter(form, days) : 1);
    variance += form.weight * (error ** 2 + (valueAfter(form, days) - middle) ** 2);
  }
  return { mean: middle, error: Math.sqrt(variance + levelError ** 2) };
}

function valueAfter(form: Form, days: number): number {
  return form.level + (form.isStraight ? Math.log(shareAfter(form, days)) : form.slope * days);
}

function shareAfter({ slope }: Form, days: number): number {
  return Math.max(LOWEST_SHARE, 1 + slope * days);
}

/** Of neighbouring residuals. Fitting takes some of it out, which is put back. */
function correlationOf({ residuals, squares, freedom }: Regression): number {
  const products = sum(residuals.slice(1), (residual, index) => residual * (residuals[index] ?? 0));
  return (products / squares || 0) + 1 / freedom;
}

/**
 * Each weekday's level. The highest of several that are much alike is high partly by chance, so those are drawn toward
 * their mean by as much as chance explains (James and Stein, 1961).
 */
function weekOf(
  { design, distinctWeekdays, points }: Course,
  { levels: byGroup, deviation }: Regression,
  recent: readonly Point[],
): { levels: number[]; highest: number; error: number } {
  const weekdays = Array.from({ length: DAYS_A_WEEK }, (_, weekday) => {
    const count = points.filter(({ day }) => weekdayOf(day) === weekday).length;
    const level = count > 0 ? (byGroup[design.groupOf(weekday)] ?? NaN) : NaN;
    return { level, count, isAlike: count > 0 && !distinctWeekdays.has(weekday) };
  });
  const alike = weekdays.filter(({ isAlike }) => isAlike);
  const middle = sum(alike, ({ level }) => level) / alike.length;
  const spread = sum(alike, ({ level }) => (level - middle) ** 2) / (alike.length - 1);
  const chance = (deviation ** 2 * alike.length) / sum(alike, ({ count }) => count);
  const isPooled = weekdays.some((_, weekday) => design.groupOf(weekday) === ALIKE);
  const kept = !isPooled && spread > chance ? 1 - chance / spread : 0;

  const levels = weekdays.map(({ level, isAlike }) => (isAlike ? middle + kept * (level - middle) : level));
  const highest = Math.max(...levels.filter(Number.isFinite));
  const { count = 1, isAlike = false } = weekdays[levels.indexOf(highest)] ?? {};
  const variance = deviation ** 2 * (1 / recent.length + (isAlike ? kept : 1) / count);
  return { levels, highest, error: Math.sqrt(variance) };
}
