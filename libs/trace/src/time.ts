import { READING_PROBLEMS, quote } from '@kneepoint/wording';
import { EARLIEST_EPOCH, LATEST_EPOCH } from './epoch';
import type { TimeOrigin } from './time-origin';

/** As seconds this is the year 5138, so anything larger is in a finer unit. */
export const LARGEST_TIME = 1e11;

/** The decimal places between each unit and seconds. */
export const PLACES = { s: 0, ms: 3, us: 6, ns: 9 } as const;
export type TimeUnit = keyof typeof PLACES;

export interface TimeOptions {
  /** Of numbers. Without it they are seconds, unless their size shows an epoch time in a finer unit. */
  timeUnit?: TimeUnit | undefined;
  /** Of dates such as 01/02/2025. */
  dateOrder?: 'dmy' | 'mdy' | undefined;
  origin?: TimeOrigin | undefined;
}

type Seconds = number | { problem: string };

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const DATE_AND_CLOCK =
  /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/i;
const UNIT_IN_NAME =
  /^(.*?[a-z\d])(?:[\s_.-]+|\s*[([]|(?=[A-Z]))(?:(s|secs?|seconds)|(ms|msec|millis|milliseconds)|([u\u00b5\u03bc]s|usec|micros|microseconds)|(ns|nsec|nanos|nanoseconds))[)\]]?$/i;

/** Seconds since the origin, from a number, a decimal or a date and time; otherwise the reason it is none of them. */
export function parseTime(value: string | number, options: TimeOptions = {}): Seconds {
  const text = String(value).trim();
  const decimal = DECIMAL.exec(text);
  if (!decimal) return parseDate(value, text, options);
  const unit = options.timeUnit ?? unitOfSize(Number(text));
  if (!unit || !(Math.abs(Number(text)) < LARGEST_TIME * 10 ** PLACES[unit])) {
    return { problem: READING_PROBLEMS.timeTooLarge(value, options.timeUnit) };
  }
  // The point is moved in the text, since arithmetic on the number would round it first.
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = decimal;
  const point = whole.length + Number(exponent) - PLACES[unit];
  const digits = point < 0 ? '0'.repeat(-point) + whole + fraction : (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point));
  const after = digits.slice(Math.max(0, point));
  return sinceOrigin(sign, Number(before), after, options);
}

/** The unit in which a number is a time, by its size alone. */
export function unitOfSize(value: number): TimeUnit | undefined {
  if (Math.abs(value) < LARGEST_TIME) return 's';
  const unit = value < 1e14 ? 'ms' : value < 1e17 ? 'us' : 'ns';
  const seconds = value / 10 ** PLACES[unit];
  return seconds >= EARLIEST_EPOCH && seconds < LATEST_EPOCH ? unit : undefined;
}

/** A column's or key's name in lower case, apart from the unit in such as `end_ms`, `endMs` or `End (ms)`. */
export function splitUnit(name: string): { name: string; unit?: TimeUnit | undefined } {
  const text = name.trim();
  const [, stem, ...units] = (text.length < 200 && UNIT_IN_NAME.exec(text)) || [];
  // With nothing between them, only a capital after a small letter marks a unit off: "status" has none.
  if (
    !stem ||
    (/^[a-z\u00b5\u03bc]/i.test(text.slice(stem.length)) && !/^[a-z\d][A-Z]/.test(text.slice(stem.length - 1)))
  )
    return { name: text.toLowerCase() };
  return { name: stem.toLowerCase(), unit: (['s', 'ms', 'us', 'ns'] as const)[units.findIndex(Boolean)] };
}

function sinceOrigin(sign: string, whole: number, fraction: string, { origin }: TimeOptions): number {
  const direction = sign === '-' ? -1 : 1;
  const from = origin?.settle(direction * whole) ?? 0;
  return from === 0
    ? Number(`${sign}${whole}.${fraction}`)
    : direction * whole - from + Number(`${sign}0.${fraction}0`);
}

function parseDate(value: string | number, text: string, options: TimeOptions): Seconds {
  const unknown = (): Seconds => ({ problem: `${quote(value)} is neither seconds nor an ISO 8601 time` });
  const match = DATE_AND_CLOCK.exec(text);
  if (!match) return unknown();
  const [, first = '', second, third = '', hour, minute, seconds = '0', fraction = '', half, sign] = match;
  const [offsetHours = '0', offsetMinutes = '0'] = match.slice(-2);
  const isYearFirst = first.length === 4;
  if (!isYearFirst && third.length !== 4) return unknown();
  if (!isYearFirst && !options.dateOrder) return { problem: READING_PROBLEMS.ambiguousDate(value) };
  let parts = [first, second, third];
  if (!isYearFirst) parts = options.dateOrder === 'dmy' ? [third, second, first] : [third, first, second];
  const [year = NaN, month = NaN, day = NaN] = parts.map(Number);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  // Date rolls 30 February into March instead of refusing it.
  const isDate = midnight.getUTCDate() === day && midnight.getUTCMonth() === month - 1 && year >= 1970 && year < 5000;
  if (!isDate || Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(seconds) > 59) return unknown();
  const offset = (sign === '-' ? -1 : 1) * (Number(offsetHours) * 3600 + Number(offsetMinutes) * 60);
  const whole = midnight.getTime() / 1000 + 3600 * hours + 60 * Number(minute) + Number(seconds) - offset;
  // Date keeps only milliseconds, and a CPU burst is often shorter.
  return whole < 0 ? whole + sinceOrigin('', 0, fraction, options) : sinceOrigin('', whole, fraction, options);
}
