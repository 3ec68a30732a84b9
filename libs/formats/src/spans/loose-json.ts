/** Reading JSON of unknown shape. A schema would cost more than the parsing, and most of a span is never looked at. */
export type Fields = Partial<Record<string, unknown>>;

const NO_FIELDS: Fields = Object.freeze({});

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? value : NO_FIELDS;
}

export function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map(fieldsOf) : [];
}

export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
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
