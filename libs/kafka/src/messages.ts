/** What Kneepoint's topics hold. Both are keyed by system. */
import { parseEventLine, type ParsedEvent, type TraceEvent } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';

/** In characters. At three bytes each this is still well under a broker's default limit of 1 MiB. */
const LONGEST_VALUE = 100_000;

export interface KeyedValue {
  key: string;
  value: string;
}

/** Packs events as JSON Lines, many to a message, keeping each system's order. */
export function encodeEvents(events: readonly TraceEvent[]): KeyedValue[] {
  const messages: KeyedValue[] = [];
  const filling = new Map<string, KeyedValue>();
  for (const event of events) {
    const line = JSON.stringify(event);
    const message = filling.get(event.system);
    if (message && message.value.length + line.length < LONGEST_VALUE) {
      message.value += `\n${line}`;
    } else {
      const fresh = { key: event.system, value: line };
      filling.set(event.system, fresh);
      messages.push(fresh);
    }
  }
  return messages;
}

/** An event that names no system belongs to the one in the key. Lines are numbered from 1. */
export function decodeEvents(key: string | undefined, value: string): { line: number; parsed: ParsedEvent }[] {
  return value
    .split('\n')
    .flatMap((text, index) => (text.trim() === '' ? [] : [{ line: index + 1, parsed: parseEventLine(text, key) }]));
}

export function encodeSummary(summary: WindowSummary): KeyedValue {
  return { key: summary.system, value: JSON.stringify(summary) };
}
