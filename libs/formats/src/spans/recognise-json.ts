import type { Recognition } from '../format';

/** An event may carry a span's id among its other fields. */
const EVENT_LINE = /^\s*\{(?=[^[\n]*"station"\s*:)(?=[^[\n]*"arrive"\s*:)|^\s*\{\s*"(?:job|station|arrive|system)"/;

/** What marks a format may come far into its JSON, so any JSON but events is undecided until `hasMarks`. */
export function recogniseSpanJson(opening: Buffer, hasMarks: (text: string) => boolean): Recognition {
  const text = opening.toString();
  if (!/^\s*(?:[[{]|$)/.test(text) || EVENT_LINE.test(text)) return false;
  return hasMarks(text) || 'undecided';
}
