import { isUtf8 } from 'node:buffer';

const SLOTS = 1 << 12;
const LONGEST_KEPT = 200;

const recent = new Array<string>(SLOTS).fill('');

/**
 * Spans repeat a few texts without end, and comparing one with its bytes costs less than decoding it again. A new text
 * displaces an old. Throws if the bytes are not UTF-8.
 */
export function textAt(bytes: Buffer, from: number, to: number): string {
  const slot = roughHash(bytes, from, to) & (SLOTS - 1);
  const known = recent[slot] ?? '';
  if (known.length === to - from) {
    let index = 0;
    while (index < known.length && known.charCodeAt(index) === bytes[from + index]) index++;
    if (index === known.length) return known;
  }
  const text = bytes.toString('utf8', from, to);
  if (text.includes('\uFFFD') && !isUtf8(bytes.subarray(from, to))) throw new TypeError('a text is not UTF-8');
  // Only in ASCII is each character its byte.
  if (text.length === to - from && text.length <= LONGEST_KEPT) recent[slot] = text;
  return text;
}

function roughHash(bytes: Buffer, from: number, to: number): number {
  const middle = bytes[(from + to) >> 1] ?? 0;
  return 131 * (to - from) + 521 * (bytes[from] ?? 0) + 37 * middle + (bytes[to - 1] ?? 0);
}
