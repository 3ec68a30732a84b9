import { quote } from '@kneepoint/wording';
import { InputError } from './input-error';

/** From the seconds that a wall clock shows, read as if they were UTC, to the true ones. */
export type TimeZone = (wallTime: number) => number;

const OFFSET = /^(?:UTC|GMT|Z)?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?$/i;
const LARGEST_OFFSET_HOURS = 14;

/** Seconds ahead of UTC, from such as `UTC`, `+05:30` or `GMT-3`. */
export function parseOffset(text: string): number | undefined {
  const match = text === '' ? null : OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = '0', minutes = '0'] = match;
  if (Number(hours) > LARGEST_OFFSET_HOURS) return undefined;
  return (sign === '-' ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes));
}

/** @example parseTimeZone('Europe/Berlin')(Date.UTC(2026, 0, 1, 1) / 1000) // midnight, UTC */
export function parseTimeZone(text: string): TimeZone {
  const fixed = parseOffset(text);
  if (fixed !== undefined) return (wallTime) => wallTime - fixed;
  const format = offsetFormatOf(text);
  const offsetAt = (time: number): number => {
    const name = format.formatToParts(1000 * time).find(({ type }) => type === 'timeZoneName');
    return parseOffset(name?.value ?? '') ?? 0;
  };
  // The offset depends on the true time, so a first guess at that comes before it.
  return (wallTime) => wallTime - offsetAt(wallTime - offsetAt(wallTime));
}

function offsetFormatOf(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(`${quote(timeZone)} is no time zone; write such as UTC, +05:30 or Europe/Berlin`);
  }
}
