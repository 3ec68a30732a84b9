import { withAtMost } from './number-formats';
import { counted } from './phrases';

const UNKNOWN = '-';

/** Times from here on are taken for Unix times (this is 2001); smaller ones count from a boot or a run's start. */
export const EARLIEST_DATE = 1e9;

/** Keeps users' text from moving the cursor or recolouring the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function withoutPasswords(text: string): string {
  return text.replace(/(?<=:\/\/)\S*@/g, '***@').replace(/(?<=unknown option '[^=']*=).*(?=')/g, '***');
}

/** Four significant digits, or every digit before the point. */
export function formatNumber(value: number | null, digits = 4): string {
  if (value === null) return UNKNOWN;
  if (value === 0 || Math.abs(value) >= 10 ** (digits - 1)) return Math.round(value).toLocaleString('en-US');
  return value.toPrecision(digits);
}

export function formatUsers(users: number | null): string {
  if (users === null) return UNKNOWN;
  return users < 1 ? withAtMost(users, 2, 'Significant') : withAtMost(users, 1, 'Fraction');
}

export function formatRate(perSecond: number): string {
  return `${formatNumber(perSecond)}/s`;
}

export function formatSeconds(seconds: number | null): string {
  if (seconds === null) return UNKNOWN;
  if (seconds === 0 || seconds >= 1) return `${formatNumber(seconds)} s`;
  if (seconds < 1e-10) return `${seconds.toExponential(1)} s`;
  return seconds >= 1e-4 ? `${formatNumber(seconds * 1e3)} ms` : `${formatNumber(seconds * 1e6)} us`;
}

export function formatPercent(share: number | null, decimals = 1): string {
  return share === null ? UNKNOWN : `${(100 * share).toFixed(decimals)}%`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function formatError(error: number | null, decimals = 1): string {
  return error === null ? UNKNOWN : (error >= 0 ? '+' : '') + formatPercent(error, decimals);
}

export function formatInstant(seconds: number): string {
  if (seconds < EARLIEST_DATE) return `${Number(seconds.toFixed(3))} s`;
  return new Date(seconds * 1000).toISOString().replace('.000Z', 'Z');
}

/** A rough length of time, for people. */
export function formatSpan(seconds: number): string {
  const [unit, size] = (
    [
      ['day', 86_400],
      ['hour', 3600],
      ['minute', 60],
    ] as const
  ).find(([, each]) => seconds >= 2 * each) ?? ['second', 1];
  return counted(Math.round(seconds / size), unit);
}

/** An end is null if the data sets no limit there. */
export type Interval = [low: number, high: number | null];

export function formatInterval(interval: Interval | null, format: (value: number) => string): string {
  if (!interval) return UNKNOWN;
  return interval[1] === null ? `${format(interval[0])} or more` : `${format(interval[0])} to ${format(interval[1])}`;
}
