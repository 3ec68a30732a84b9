/** Series in InfluxDB's terms: a subject is a measurement, its labels are tags, and its values are fields. */
import { CATALOGUE, type Definition, type Reading, type Value } from '@kneepoint/series';

const PREFIX = 'kneepoint_';

/** InfluxDB keeps nanoseconds in 64 bits, which reach from 1677 to 2262. */
const MOST_SECONDS = 9_223_372_036;

/** It allows 65,535 for the measurement, the tags and a field's name together. */
const LONGEST_KEY_BYTES = 65_000;
const MOST_BYTES_A_CHARACTER = 3;

/** Most names need no escape, and this is quicker to test than those are to apply. */
const PLAIN = /^[\w./:@-]*$/;

/**
 * Line protocol cannot carry a control character in a tag, nor a backslash that would escape what follows it. Those
 * are percent-encoded, and so is a percent sign that would pass for one of them, which keeps different names apart.
 */
const UNWRITABLE = /\p{Cc}|\\(?=$|[\\, ="'])|%(?=[0-9A-F]{2})/gu;

/** Or the problem with a reading that no InfluxDB could store. */
export type Line = string | { problem: string };

/** Writing a line again overwrites its point. */
export function toLine({ subject, labels, values, time }: Reading): Line {
  let key = PREFIX + subject;
  for (const tag in labels) key += `,${tag}=${toTag(labels[tag] ?? '')}`;
  const isTooLong =
    key.length > LONGEST_KEY_BYTES / MOST_BYTES_A_CHARACTER && Buffer.byteLength(key) > LONGEST_KEY_BYTES;
  if (isTooLong) return { problem: `a name in ${PREFIX}${subject} is too long` };
  if (!isStorable(time)) return { problem: `the time ${time} s is outside the years 1677 to 2262` };

  const definitions: Record<string, Definition> = CATALOGUE[subject].values;
  let fields = '';
  for (const name in values) fields += `${fields && ','}${name}=${toField(values[name] ?? '', definitions[name])}`;
  // Joined, it is one piece of text, and keeps none of its many parts alive.
  return [key, fields, nanosecondsOf(time)].join(' ');
}

function toTag(name: string): string {
  return PLAIN.test(name) ? name : writable(name).replace(/[, =]/g, '\\$&');
}

/** The statement that removes all of a window's points; none if it cannot have any. */
export function toErasure({ system, end }: { system: string; end: number }): string | undefined {
  if (!isStorable(end)) return undefined;
  const literal = writable(system).replace(/['\\]/g, '\\$&');
  return `DELETE FROM /^${PREFIX}/ WHERE "system" = '${literal}' AND time = ${nanosecondsOf(end)}`;
}

/** Every number is a float, so that no field's type depends on its first value. */
function toField(value: Value, definition: Definition | undefined): string {
  if (typeof value !== 'string') return String(value);
  // So that it equals the same name in a tag.
  const text = definition?.unit === 'name' ? writable(value) : value;
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

function writable(name: string): string {
  return name.replace(UNWRITABLE, encodeURIComponent);
}

function isStorable(seconds: number): boolean {
  return Math.abs(seconds) <= MOST_SECONDS;
}

/** Whole microseconds, as points already stored have, in the one unit that every version reads alike. */
function nanosecondsOf(seconds: number): bigint {
  return 1000n * BigInt(Math.round(seconds * 1e6));
}
