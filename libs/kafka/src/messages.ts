/** What Kneepoint's topics hold. Events and windows are keyed by system. */
import { parseEventLine, type TraceEvent } from '@kneepoint/trace';
import type { StageHealth, WindowSummary } from '@kneepoint/windows';
import type { KeyedValue } from './keyed-value';
import type { Message } from './workers';

/** In characters. At three bytes each this is still well under a broker's default limit of 1 MiB. */
const LONGEST_VALUE = 100_000;

/** Packs events as JSON Lines, many to a message, keeping each system's order. */
export function encodeEvents(events: readonly TraceEvent[]): KeyedValue[] {
  const messages: KeyedValue[] = [];
  const filling = new Map<string, { key: string; value: string }>();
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

/** An event that names no system belongs to the one in the key. `reject` is told of each line that is no event. */
export function decodeEvents(
  { key, value, unreadable }: Pick<Message, 'key' | 'value' | 'unreadable'>,
  reject: (line: number, text: string, problem: string) => void,
): TraceEvent[] {
  if (unreadable) reject(1, '', unreadable.problem);
  const events: TraceEvent[] = [];
  value.split('\n').forEach((text, index) => {
    if (!text.startsWith('{') && text.trim() === '') return;
    const parsed = parseEventLine(text, key);
    if ('problem' in parsed) reject(index + 1, text, parsed.problem);
    else events.push(parsed);
  });
  return events;
}

/**
 * A provisional summary is of a window still open, and is followed by another if more events come. That one
 * `replaces` it: whatever was made of the first should be thrown away.
 */
export function encodeSummary(summary: WindowSummary, { provisional = false, replaces = false } = {}): KeyedValue {
  const headers = { ...(provisional && { provisional: 'true' }), ...(replaces && { replaces: 'true' }) };
  return { key: summary.system, value: JSON.stringify(summary), headers };
}

export function encodeHealth(health: StageHealth): KeyedValue {
  return { key: `${health.stage}/${health.partition}`, value: JSON.stringify(health) };
}

/** The record as it came, cut short if need be to be sure that the broker takes it. */
export function encodeDeadLetter(
  key: string | undefined,
  record: string | Buffer,
  source: string,
  reason: string,
): KeyedValue {
  const value = typeof record === 'string' ? record.slice(0, LONGEST_VALUE) : record.subarray(0, LONGEST_VALUE);
  return { key: key?.slice(0, 1000) ?? null, value, headers: { source, reason } };
}
