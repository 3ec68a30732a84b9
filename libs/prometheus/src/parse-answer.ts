/**
 * Nearly all of an answer is lists of `[time,"value"]`, of which JSON.parse makes three objects a sample. Those that are
 * written as Prometheus writes them are read here straight into numbers, which takes a fraction of the time and memory.
 * All the rest, and any list that is written otherwise, goes to JSON.parse.
 */

/** Inside a JSON string its quotes would be escaped, so wherever this is found it is a key. */
const LIST_OPENING = Buffer.from('"values":[[');
const KEY = '"values":';
/** With no more, a whole number divided by a power of ten is rounded exactly as the decimal would be. */
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const QUOTE = 34;
const COMMA = 44;
const POINT = 46;
const ZERO = 48;
const OPEN = 91;
const CLOSE = 93;

/** As JSON.parse, but a list of `values` may be a Float64Array of times and values in turn. Throws as that does. */
export function parseAnswer(body: Buffer): unknown {
  const scanner = new PairScanner(body);
  const lists: Float64Array[] = [];
  let rest = '';
  let copied = 0;
  for (let found = body.indexOf(LIST_OPENING); found >= 0; found = body.indexOf(LIST_OPENING, scanner.position)) {
    const list = scanner.readList(found + KEY.length + 1);
    if (!list) continue;
    rest += `${body.toString('utf8', copied, found)}"scanned":${lists.length}`;
    lists.push(list);
    copied = scanner.position;
  }
  const answer = JSON.parse(rest + body.toString('utf8', copied)) as { data?: { result?: unknown } } | null;
  const result = answer?.data?.result;
  for (const entry of (Array.isArray(result) ? result : []) as ({ scanned?: number; values?: unknown } | null)[]) {
    if (entry?.scanned !== undefined) entry.values = lists[entry.scanned];
  }
  return answer;
}

class PairScanner {
  position = 0;
  private readonly numbers: number[] = [];

  constructor(private readonly bytes: Buffer) {}

  /** From its first pair to just past its end. Nothing if it is not plain. */
  readList(from: number): Float64Array | undefined {
    const { numbers } = this;
    let count = 0;
    this.position = from;
    do {
      if (!this.take(OPEN)) return undefined;
      const time = this.readNumber(COMMA);
      if (Number.isNaN(time) || !this.take(COMMA) || !this.take(QUOTE)) return undefined;
      const value = this.readNumber(QUOTE);
      if (Number.isNaN(value) || !this.take(QUOTE) || !this.take(CLOSE)) return undefined;
      numbers[count++] = time;
      numbers[count++] = value;
    } while (this.take(COMMA));
    numbers.length = count;
    return this.take(CLOSE) ? new Float64Array(numbers) : undefined;
  }

  private take(byte: number): boolean {
    if (this.bytes[this.position] !== byte) return false;
    this.position++;
    return true;
  }

  /** Digits with at most one point, up to the byte that ends them; NaN for anything else. */
  private readNumber(ending: number): number {
    const { bytes, position: from } = this;
    let position = from;
    let whole = 0;
    let point = -1;
    for (let byte = bytes[position] ?? 0; byte !== ending; byte = bytes[position] ?? 0) {
      const digit = byte - ZERO;
      if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
      else if (byte === POINT && point < 0) point = position;
      else return NaN;
      position++;
    }
    this.position = position;
    const digits = position - from - (point < 0 ? 0 : 1);
    if (digits === 0) return NaN;
    if (digits > MOST_EXACT_DIGITS) return Number(bytes.toString('latin1', from, position));
    return point < 0 ? whole : whole / (POWERS_OF_TEN[position - point - 1] ?? NaN);
  }
}
