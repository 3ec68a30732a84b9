/**
 * The form of the messages that members pass to each other: a heading and a table of texts in JSON, then plain numbers.
 * As JSON throughout, writing and reading the times alone would cost more than assembling the spans.
 */
const COUNT_BYTES = 4;
const NUMBER_BYTES = 8;
const FIRST_CAPACITY = 4096;

/** The place in the table that stands for no text. */
const NO_TEXT = 0;

export class Packer {
  private view = new DataView(new ArrayBuffer(FIRST_CAPACITY));
  private length = 0;
  private texts = [''];
  private characters = 0;
  private readonly places = new Map<string, number>();

  /** Roughly, in bytes. */
  get size(): number {
    return this.length + this.characters;
  }

  /** A whole number below 2^32. */
  count(value: number): void {
    const position = this.reserve(COUNT_BYTES);
    this.view.setUint32(position, value, true);
  }

  number(value: number): void {
    const position = this.reserve(NUMBER_BYTES);
    this.view.setFloat64(position, value, true);
  }

  /** Text that is likely to come again. */
  name(text: string | undefined): void {
    const place = text === undefined ? NO_TEXT : this.places.get(text);
    if (place !== undefined) this.count(place);
    else if (text !== undefined) {
      this.places.set(text, this.texts.length);
      this.text(text);
    }
  }

  text(text: string | undefined): void {
    this.count(text === undefined ? NO_TEXT : this.texts.length);
    if (text === undefined) return;
    this.texts.push(text);
    this.characters += text.length;
  }

  /** Returns the message, and begins another. */
  finish(heading: unknown): Buffer {
    const numbers = new Uint8Array(this.view.buffer, 0, this.length);
    const message = Buffer.concat([...withLength(heading), ...withLength(this.texts), numbers]);
    this.length = 0;
    this.texts = [''];
    this.characters = 0;
    this.places.clear();
    return message;
  }

  private reserve(bytes: number): number {
    const position = this.length;
    this.length += bytes;
    if (this.length > this.view.byteLength) {
      const larger = new Uint8Array(2 * this.view.byteLength);
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    return position;
  }
}

function withLength(value: unknown): Buffer[] {
  const json = Buffer.from(JSON.stringify(value));
  const length = Buffer.alloc(COUNT_BYTES);
  length.writeUInt32LE(json.length);
  return [length, json];
}

function sectionAt(message: Buffer, position: number): { from: number; to: number } {
  const from = position + COUNT_BYTES;
  return { from, to: from + message.readUInt32LE(position) };
}

export function headingOf(message: Buffer): unknown {
  const { from, to } = sectionAt(message, 0);
  return JSON.parse(message.toString('utf8', from, to));
}

export class Unpacker {
  private readonly texts: string[];
  private readonly view: DataView;
  private position = 0;

  constructor(message: Buffer) {
    const { from, to } = sectionAt(message, sectionAt(message, 0).to);
    this.texts = JSON.parse(message.toString('utf8', from, to)) as string[];
    this.view = new DataView(message.buffer, message.byteOffset + to, message.length - to);
  }

  get hasMore(): boolean {
    return this.position < this.view.byteLength;
  }

  count(): number {
    this.position += COUNT_BYTES;
    return this.view.getUint32(this.position - COUNT_BYTES, true);
  }

  number(): number {
    this.position += NUMBER_BYTES;
    return this.view.getFloat64(this.position - NUMBER_BYTES, true);
  }

  text(): string {
    return this.texts[this.count()] ?? '';
  }

  list<Item>(length: number, unpack: (unpacker: Unpacker) => Item): Item[] {
    // Made to size, since one that is pushed to takes room for seventeen, and these are kept for a window.
    const items = new Array<Item>(length);
    for (let index = 0; index < length; index++) items[index] = unpack(this);
    return items;
  }

  optionalText(): string | undefined {
    const place = this.count();
    return place === NO_TEXT ? undefined : this.texts[place];
  }
}

/** The bit, if it is to be set. */
export function bitIf(isSet: unknown, bit: number): number {
  return isSet ? bit : 0;
}
