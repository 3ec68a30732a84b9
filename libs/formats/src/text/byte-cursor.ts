/**
 * Reads names and times straight from a block's bytes, which makes no strings and no objects but the events. It knows
 * only plain spellings, gives exactly what the general parsers would, and leaves any other line to them.
 */
import { EARLIEST_EPOCH, PLACES, parseTime, unitOfSize, type TimeOptions } from '@kneepoint/trace';
import { BACKSLASH, QUOTE, SPACE, ZERO } from './ascii';
import { NameTable, type Name } from './name-table';

/** A double holds any whole number of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A short name and what ends it lie within these many bytes, by which it is known again without being spelt out. */
const GLANCE = 8;
const GLANCE_BITS = 12;

interface Glance {
  low: number;
  high: number;
  stop: number;
  length: number;
  name: Name;
}

const NO_BYTES = Buffer.alloc(0);

export class ByteCursor {
  bytes: Buffer = NO_BYTES;
  view: DataView = new DataView(new ArrayBuffer(0));
  position = 0;
  /** Of `bytes`, whose own is slower to read. */
  length = 0;
  private readonly names = new NameTable();
  private readonly glances = new Array<Glance | undefined>(1 << GLANCE_BITS).fill(undefined);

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
    const { view, position: from, glances } = this;
    if (from + GLANCE > this.length) return this.spellOut(stop);
    const low = view.getInt32(from, true);
    const high = view.getInt32(from + 4, true);
    const slot = Math.imul(low ^ Math.imul(high, 0x2545f491), 0x4f1bbcdd) >>> (32 - GLANCE_BITS);
    const known = glances[slot];
    if (known !== undefined && known.low === low && known.high === high && known.stop === stop) {
      this.position = from + known.length;
      return known.name;
    }
    const name = this.spellOut(stop);
    if (name && this.position - from < GLANCE) glances[slot] = { low, high, stop, length: this.position - from, name };
    return name;
  }

  private spellOut(stop: number): Name | undefined {
    const { bytes, position: from } = this;
    let to = from;
    let hash = 0;
    for (let byte = bytes[to] ?? 0; byte !== stop && byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH;) {
      hash = (Math.imul(hash, 31) + byte) | 0;
      byte = bytes[++to] ?? 0;
    }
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
    for (let byte = bytes[to] ?? 0; byte !== stop && byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH;)
      byte = bytes[++to] ?? 0;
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
    let [seconds, fraction] = [0, 0];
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
    const { bytes, view } = this;
    let { position } = this;
    let value = 0;
    // Four at a time: no byte may lie below "0" or above "9", and neighbours are combined in pairs.
    for (const last = this.length - 4; position <= last; position += 4) {
      const word = (view.getInt32(position, true) - 0x30303030) | 0;
      if (((word | (word + 0x76767676)) & 0x80808080) !== 0) break;
      const pairs = (Math.imul(word, 10) + (word >> 8)) & 0x00ff00ff;
      value = 10_000 * value + ((pairs & 0xff) * 100 + (pairs >> 16));
    }
    for (let digit = (bytes[position] ?? 0) - ZERO; digit >= 0 && digit <= 9; digit = (bytes[++position] ?? 0) - ZERO)
      value = 10 * value + digit;
    this.position = position;
    return value;
  }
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
