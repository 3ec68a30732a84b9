/** Reading JSON of unknown shape. A schema would cost more than the parsing, and most of a span is never looked at. */
export type Fields = Partial<Record<string, unknown>>;

const NO_FIELDS: Fields = Object.freeze({});

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? value : NO_FIELDS;
}

export function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function listOf(value: unknown): Fields[] {
  return itemsOf(value).map(fieldsOf);
}

export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
}

/** An attribute's value as text, with a list's items joined by commas. */
export function attributeOf(value: unknown): string | undefined {
  return Array.isArray(value) ? value.flatMap((item) => textOf(item) ?? []).join() : textOf(value);
}

/** Nothing if there is no duration, as in a span that had not ended. */
export function endOf(start: number, duration: unknown): number | undefined {
  return duration === undefined || duration === null ? undefined : start + Math.round(numberOf(duration));
}

/** NaN for anything but a number or its digits. */
export function numberOf(value: unknown): number {
  return typeof value === 'number' || (typeof value === 'string' && /^-?\d+$/.test(value)) ? Number(value) : NaN;
}

/** A hexadecimal id, from which older tracers leave out leading zeros. */
export function paddedId(value: unknown): string {
  const text = textOf(value)?.toLowerCase() ?? '';
  return text.padStart(text.length > 16 ? 32 : 16, '0');
}
