/**
 * Records as plain numbers, beside a table of their texts. As JSON, writing and reading the times alone would cost more
 * than assembling spans does. As objects, those that are kept for a window would cost as much in garbage collection.
 */
import { NO_TEXT, TextTable } from './text-table';

export const COUNT_BYTES = 4;
export const NUMBER_BYTES = 8;

const FIRST_CAPACITY = 512;

export interface Packed {
  numbers: Uint8Array;
  texts: readonly string[];
}

export class Packer {
  /** Where the next number goes, in bytes. */
  position = 0;
  private view: DataView;
  private readonly table = new TextTable();

  /** `capacity` is in bytes, and grows as needed. */
  constructor(capacity = FIRST_CAPACITY) {
    this.view = new DataView(new ArrayBuffer(Math.max(capacity, NUMBER_BYTES)));
  }

  /** Roughly, in bytes. */
  get size(): number {
    return this.position + this.table.characters;
  }

  /** What it has so far. It is no copy, and is good only until `clear`. */
  get packed(): Packed {
    return { numbers: new Uint8Array(this.view.buffer, 0, this.position), texts: this.table.texts };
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
    this.count(text === undefined ? NO_TEXT : this.table.placeOfName(text));
  }

  text(text: string | undefined): void {
    this.count(text === undefined ? NO_TEXT : this.table.add(text));
  }

  clear(): void {
    this.position = 0;
    this.table.clear();
  }

  private reserve(bytes: number): number {
    const { position } = this;
    this.position += bytes;
    if (this.position > this.view.byteLength) this.grow();
    return position;
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.view.byteLength);
    larger.set(new Uint8Array(this.view.buffer));
    this.view = new DataView(larger.buffer);
  }
}

/** The bit, if it is to be set. */
export function bitIf(isSet: unknown, bit: number): number {
  return isSet ? bit : 0;
}
