import { quote } from './wording';

/** As seconds this is the year 5138, so anything larger is an epoch time in a finer unit. */
export const LARGEST_TIME = 1e11;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ISO_8601 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** Seconds, from a number, a decimal or an ISO 8601 time; otherwise the reason it is none of them. */
export function parseTime(value: string | number): number | { problem: string } {
  const seconds = typeof value === 'number' ? value : parseText(value.trim());
  if (!Number.isFinite(seconds)) return { problem: `${quote(value)} is neither seconds nor an ISO 8601 time` };
  if (Math.abs(seconds) >= LARGEST_TIME) {
    return { problem: `${quote(value)} is too large to be seconds; convert milliseconds or finer units to seconds` };
  }
  return seconds;
}

function parseText(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  const match = ISO_8601.exec(text);
  if (!match) return NaN;
  const [, date = '', clock = '', fraction = '0', sign, hours = '0', minutes = '0'] = match;
  const whole = new Date(`${date}T${clock}Z`);
  // Date rolls 30 February into March instead of refusing it.
  if (whole.getUTCDate() !== Number(date.slice(-2))) return NaN;
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
  // Date keeps only milliseconds, and a CPU burst is often shorter.
  return whole.getTime() / 1000 - offset + Number(`0.${fraction}`);
}
