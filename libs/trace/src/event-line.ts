/** One line of JSON Lines to an event. */
import { counted, quote } from '@kneepoint/wording';
import { TIME_FIELDS } from './event';
import type { EventTimeOptions } from './event-times';
import { LIMITS } from './limits';
import { keepsSeconds, parseEvent, type ParsedEvent } from './parse-event';
import { LARGEST_TIME, splitUnit } from './time';

/** JSON.parse would round these. Quotes inside a string are escaped, so only a key can match. */
const LONG_TIME = /("(?:arrive|start|end)[^"\\]{0,16}"\s*:\s*)(-?(?=[\d.]{9})\d+(?:\.\d+)?(?:e[+-]?\d+)?)/gi;

/** A double is never written with more digits than 17. */
const FINER_THAN_A_DOUBLE = /"(?:arrive|start|end)[^"\\]{0,16}"\s*:\s*(?:"|\d{12}|\d{10}\.\d{8})/i;

const FIELDS_WITH_CAPITALS = new Map(
  ['runsOn', 'endsJob', 'spanCount', 'spanFlaws', 'spanCallees'].map((field) => [field.toLowerCase(), field]),
);

export function parseEventLine(line: string, system?: string, options: EventTimeOptions = {}): ParsedEvent {
  if (line.length > LIMITS.record) return { problem: `the record is over ${counted(LIMITS.record, 'character')} long` };
  if (line.length > LIMITS.nesting && isTooDeep(line))
    return { problem: `the JSON is nested more than ${LIMITS.nesting} deep` };
  // Seconds that a program wrote from doubles gain nothing from an origin, and without one match a live run exactly.
  const { origin } = options;
  const isDouble = origin !== undefined && origin.seconds === undefined && !FINER_THAN_A_DOUBLE.test(line);
  const times = isDouble ? { ...options, origin: undefined } : options;
  const record = parseJson(line);
  if (record === undefined) return { problem: `not valid JSON: ${quote(line)}` };
  const isLoose = isObject(record) && hasLooseKeys(record, line);
  const mayBeRounded =
    isLoose ||
    !keepsSeconds(times) ||
    (isObject(record) &&
      [record.arrive, record.start, record.end].some((time) => typeof time === 'number' && time >= LARGEST_TIME));
  const exact = mayBeRounded ? parseJson(line.replace(LONG_TIME, '$1"$2"')) : record;
  const parsed =
    isLoose && isObject(exact) ? parseWithLooseKeys(exact, system, times) : parseEvent(exact, system, times);
  if (!('problem' in parsed)) origin?.settle(0);
  return parsed;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function hasLooseKeys(record: object, line: string): boolean {
  const hasRequired =
    'job' in record && 'station' in record && 'kind' in record && 'arrive' in record && 'end' in record;
  return !hasRequired || (!('start' in record) && /"start[^"]{0,16}"\s*:/i.test(line));
}

/** Keys in any case, and times that name their unit. */
function parseWithLooseKeys(record: object, system: string | undefined, options: EventTimeOptions): ParsedEvent {
  const fields = new Map<string, unknown>();
  const units: EventTimeOptions['units'] = {};
  for (const [key, value] of Object.entries(record)) {
    const { name, unit } = splitUnit(key);
    const field = TIME_FIELDS.find((each) => each === name);
    if ((unit && !field) || (key !== name && Object.hasOwn(record, name))) continue;
    if (field && unit) units[field] = unit;
    fields.set(FIELDS_WITH_CAPITALS.get(name) ?? name, value);
  }
  return parseEvent(Object.fromEntries(fields), system, { ...options, units });
}

function isTooDeep(line: string): boolean {
  if (!line.includes('[') && !line.includes('{', 1)) return false;
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < line.length && depth <= LIMITS.nesting; index++) {
    const character = line[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) index += Number(character === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > LIMITS.nesting;
}
