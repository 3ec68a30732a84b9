/**
 * Reads names and times straight from a block's bytes, which makes no strings and no objects but the events. It knows
 * only plain spellings, gives exactly what the general parsers would, and leaves any other line to them.
 */
import { EARLIEST_EPOCH, PLACES, parseTime, unitOfSize, type TimeOptions } from '@kneepoint/trace';
import { BACKSLASH, QUOTE, SPACE, ZERO } from '../text/ascii';
import { NameTable, type Name } from './name-table';

/** A double holds any whole number of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const NO_BYTES = Buffer.alloc(0);

export class ByteCursor {
  bytes: Buffer = NO_BYTES;
  view: DataView = new DataView(new ArrayBuffer(0));
  position = 0;
  /** Of `bytes`, whose own is slower to read. */
  length = 0;
  private readonly names = new NameTable();

  load(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = 0;
    this.length = bytes.length;
  }

  /** Passes this byte if it is next. */
  accept(byte: number): boolean {
    if (this.bytes[this.position] !== byte) return false;
    this.position++;
    return true;
  }

  /** Up to `stop`, a quote, a backslash or a control character. */
  name(stop: number): Name | undefined {
    const { bytes, position: from } = this;
    let to = from;
    let hash = 0;
    for (; isPlainText(bytes[to] ?? 0, stop); to++) hash = (Math.imul(hash, 31) + (bytes[to] ?? 0)) | 0;
    this.position = to;
    return this.names.find(bytes, from, to, hash);
  }

  /** A name that is written as a number, if a double would print it the same. */
  wholeNumber(): Name | undefined {
    const from = this.position;
    const value = this.digits();
    const length = this.position - from;
    const isPlain = length > 0 && length <= EXACT_DIGITS && (length === 1 || this.bytes[from] !== ZERO);
    return isPlain ? this.names.find(this.bytes, from, this.position, value | 0) : undefined;
  }

  /** Passes what `name` would, and returns it as it stands. */
  text(stop: number): string {
    const from = this.position;
    this.skip(stop);
    return this.bytes.toString('latin1', from, this.position);
  }

  skip(stop: number): void {
    const { bytes } = this;
    let to = this.position;
    while (isPlainText(bytes[to] ?? 0, stop)) to++;
    this.position = to;
  }

  /** Digits with an optional fraction after `mark`, as seconds since `origin`. NaN for anything else. */
  time(mark: number, options: TimeOptions, origin: number): number {
    const from = this.position;
    const whole = this.digits();
    const point = this.position;
    if (point === from || (this.bytes[from] === ZERO && point > from + 1)) return NaN;
    const fraction = this.accept(mark) ? this.digits() : 0;
    const places = Math.max(0, this.position - point - 1);
    if (places === 0 && this.position > point) return NaN;
    const isSeconds = whole < 10 * EARLIEST_EPOCH && (options.timeUnit ?? 's') === 's';
    const seconds = isSeconds
      ? join(whole, fraction, places, origin)
      : this.rescale(from, whole, places, options, origin);
    return Number.isNaN(seconds) ? this.timeOfText(from, isSeconds && origin === 0, options) : seconds;
  }

  private rescale(from: number, whole: number, places: number, options: TimeOptions, origin: number): number {
    const unit = options.timeUnit ?? unitOfSize(whole);
    if (!unit) return NaN;
    const shifted = PLACES[unit] + places;
    let seconds = 0;
    let fraction = 0;
    const point = this.position - shifted - Math.sign(places) + Number(shifted === places && places > 0);
    for (let index = from; index < this.position; index++) {
      const digit = (this.bytes[index] ?? 0) - ZERO;
      if (digit < 0) continue;
      if (index < point) seconds = 10 * seconds + digit;
      else fraction = 10 * fraction + digit;
    }
    return seconds < 10 * EARLIEST_EPOCH ? join(seconds, fraction, shifted, origin) : NaN;
  }

  private timeOfText(from: number, isPlain: boolean, options: TimeOptions): number {
    const text = this.bytes.toString('latin1', from, this.position).replace(',', '.');
    return isPlain ? Number(text) : secondsOf(text, options);
  }

  private digits(): number {
    const { bytes } = this;
    let { position } = this;
    let value = 0;
    for (; ; position++) {
      const digit = (bytes[position] ?? 0) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    this.position = position;
    return value;
  }
}

function isPlainText(byte: number, stop: number): boolean {
  return byte !== stop && byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH;
}

export function secondsOf(text: string, options: TimeOptions): number {
  const seconds = parseTime(text, options);
  return typeof seconds === 'number' ? seconds : NaN;
}

/** NaN where rounding twice might not give what rounding once does. */
function join(whole: number, fraction: number, places: number, origin: number): number {
  if (places > EXACT_DIGITS) return NaN;
  const part = fraction / (POWERS_OF_TEN[places] ?? NaN);
  if (origin !== 0 || whole === 0 || fraction === 0) return whole - origin + part;
  const seconds = whole + (part - Number.EPSILON);
  return seconds === whole + (part + Number.EPSILON) ? seconds : NaN;
}
