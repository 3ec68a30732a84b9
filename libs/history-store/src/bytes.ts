/**
 * Plain data as bytes: half the size of JSON, and quicker, since no number is written in digits. Unlike JSON it keeps
 * every number as it is, and unlike MessagePack every name, even one with half a surrogate pair.
 *
 * Checkpoints hold this form, so it must never change. It is the offset of a JSON list of the strings, then the value,
 * then that list. A value is a tag and what that calls for; a string or a key is its place in the list.
 */

/** The tags below these are whole numbers, from minus `SMALL_OFFSET` up. */
const SMALL_OFFSET = 40;
const UNDEFINED = 240;
const NULL = 241;
const FALSE = 242;
const TRUE = 243;
const SHORT = 244;
const INTEGER = 245;
const DOUBLE = 246;
const STRING = 247;
const ARRAY = 248;
const OBJECT = 249;
const BYTES = 250;

const HEADER_BYTES = 4;

/** A tag and a double, or two tags and a count. */
const LONGEST_SCALAR = 9;

/**
 * Most of a history is histograms: long lists of whole numbers. They have loops of their own, since one that meets lists
 * of all kinds has V8 copy each into the most general.
 */
const SHORTEST_HISTOGRAM = 16;

class Writer {
  private bytes = Buffer.allocUnsafe(2 ** 16);
  private view = viewOf(this.bytes);
  private end = 0;
  private readonly strings = new Map<string, number>();

  whole(value: unknown): Buffer {
    this.end = HEADER_BYTES;
    this.strings.clear();
    this.value(value);
    this.view.setUint32(0, this.end, true);
    return Buffer.concat([this.bytes.subarray(0, this.end), Buffer.from(JSON.stringify([...this.strings.keys()]))]);
  }

  private value(value: unknown): void {
    this.reserve(LONGEST_SCALAR);
    if (typeof value === 'number') this.number(value);
    else if (typeof value === 'string') this.counted(STRING, this.placeOf(value));
    else if (Array.isArray(value)) this.array(value);
    else if (value === undefined) this.tag(UNDEFINED);
    else if (value === null) this.tag(NULL);
    else if (typeof value === 'boolean') this.tag(value ? TRUE : FALSE);
    else if (value instanceof Uint8Array) this.raw(value);
    else this.object(value as Record<string, unknown>);
  }

  private number(value: number): void {
    if (isSmall(value)) {
      this.tag(value + SMALL_OFFSET);
    } else if (!isInteger(value)) {
      this.tag(DOUBLE);
      this.view.setFloat64(this.end, value, true);
      this.end += 8;
    } else if (Math.abs(value) < 2 ** 15) {
      this.tag(SHORT);
      this.view.setInt16(this.end, value, true);
      this.end += 2;
    } else {
      this.tag(INTEGER);
      this.view.setInt32(this.end, value, true);
      this.end += 4;
    }
  }

  private array(items: readonly unknown[]): void {
    this.counted(ARRAY, items.length);
    const isLikeHistogram = items.length >= SHORTEST_HISTOGRAM && typeof items.at(0) === 'number';
    const written = isLikeHistogram ? this.leadingNumbers(items) : 0;
    for (let index = written; index < items.length; index++) this.value(items[index]);
  }

  /** Returns how many there were. */
  private leadingNumbers(items: readonly unknown[]): number {
    this.reserve(LONGEST_SCALAR * items.length);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item !== 'number') return index;
      if (isSmall(item)) this.tag(item + SMALL_OFFSET);
      else this.number(item);
    }
    return items.length;
  }

  private object(fields: Record<string, unknown>): void {
    const keys = Object.keys(fields);
    this.counted(OBJECT, keys.length);
    for (const key of keys) {
      this.reserve(LONGEST_SCALAR);
      this.number(this.placeOf(key));
      this.value(fields[key]);
    }
  }

  private raw(bytes: Uint8Array): void {
    this.counted(BYTES, bytes.length);
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  private counted(tag: number, count: number): void {
    this.tag(tag);
    this.number(count);
  }

  private tag(tag: number): void {
    this.bytes[this.end++] = tag;
  }

  private placeOf(text: string): number {
    const known = this.strings.get(text);
    if (known !== undefined) return known;
    this.strings.set(text, this.strings.size);
    return this.strings.size - 1;
  }

  private reserve(more: number): void {
    if (this.end + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.end + more));
    this.view = viewOf(this.bytes);
  }
}

class Reader {
  private readonly view: DataView;
  private readonly strings: string[];
  private next = HEADER_BYTES;

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes);
    const listed = this.view.getUint32(0, true);
    this.strings = bytes.length - listed > '[]'.length ? (JSON.parse(bytes.toString('utf8', listed)) as string[]) : [];
  }

  value(): unknown {
    const tag = this.view.getUint8(this.next++);
    if (tag < UNDEFINED) return tag - SMALL_OFFSET;
    switch (tag) {
      case DOUBLE:
        return this.view.getFloat64(this.take(8), true);
      case ARRAY:
        return this.array(this.count());
      case SHORT:
        return this.view.getInt16(this.take(2), true);
      case INTEGER:
        return this.view.getInt32(this.take(4), true);
      case STRING:
        return this.strings[this.count()];
      case OBJECT:
        return this.object(this.count());
      case BYTES:
        return this.bytes.subarray(this.take(this.count()), this.next);
      case UNDEFINED:
        return undefined;
      case NULL:
        return null;
      default:
        return tag === TRUE;
    }
  }

  private array(length: number): unknown[] {
    const counts = length >= SHORTEST_HISTOGRAM && this.counts(length);
    if (counts) return counts;
    const items = new Array<unknown>(length);
    for (let index = 0; index < length; index++) items[index] = this.value();
    return items;
  }

  /** Nothing, and nothing is read, unless all are whole numbers of two bytes at most. */
  private counts(length: number): number[] | undefined {
    const { view } = this;
    const counts = new Array<number>(length);
    let { next } = this;
    for (let index = 0; index < length; index++) {
      const tag = view.getUint8(next++);
      if (tag < UNDEFINED) counts[index] = tag - SMALL_OFFSET;
      else if (tag === SHORT) {
        counts[index] = view.getInt16(next, true);
        next += 2;
      } else return undefined;
    }
    this.next = next;
    return counts;
  }

  private object(count: number): object {
    let fields: Record<string, unknown> = {};
    for (let index = 0; index < count; index++) {
      const key = this.strings[this.count()] ?? '';
      const value = this.value();
      // To assign that key would set the prototype.
      if (key === '__proto__') fields = { ...fields, [key]: value };
      else fields[key] = value;
    }
    return fields;
  }

  private count(): number {
    return this.value() as number;
  }

  /** Returns where they begin. */
  private take(length: number): number {
    this.next += length;
    return this.next - length;
  }
}

function isInteger(value: number): boolean {
  return (value | 0) === value && !Object.is(value, -0);
}

function isSmall(value: number): boolean {
  return isInteger(value) && value >= -SMALL_OFFSET && value < UNDEFINED - SMALL_OFFSET;
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}

let writer: Writer | undefined;

/** The value may hold bytes too. */
export function toBytes(value: unknown): Buffer {
  writer ??= new Writer();
  return writer.whole(value);
}

export function fromBytes(bytes: Buffer): unknown {
  return new Reader(bytes).value();
}
