/** A span's attributes over its resource's, as text. A list's items are joined by commas, and maps are left out. */
export type Attributes = Pick<ReadonlyMap<string, string>, 'get' | 'has'>;

const LONGEST_TEXT = 2048;

/** Not a merged copy, which would cost the size of the resource at each of its spans. */
export function overlay(own: Attributes, inherited: Attributes): Attributes {
  return { get: (key) => own.get(key) ?? inherited.get(key), has: (key) => own.has(key) || inherited.has(key) };
}

/** The part of a text that is looked at. It is copied, because a slice would keep all the rest in memory. */
export function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? text.slice(0, LONGEST_TEXT).split('').join('') : text;
}

/** The conventions have renamed most attributes at least once, so each is sought under several names. */
export function firstOf(attributes: Attributes, ...keys: string[]): string | undefined {
  for (const key of keys) {
    const value = withoutBrackets(clipped(attributes.get(key) ?? '').trim());
    if (value) return value;
  }
  return undefined;
}

/** Jaeger and Zipkin have no lists, so exporters write one as JSON within a text. */
function withoutBrackets(text: string): string {
  if (!text.startsWith('[') || !text.endsWith(']')) return text;
  try {
    const items = JSON.parse(text) as unknown[];
    return items.every((item) => typeof item !== 'object') ? items.join().trim() : text;
  } catch {
    return text;
  }
}
