import { COUNT_BYTES, NUMBER_BYTES, type Packed } from './packer';
import { NO_TEXT } from './text-table';

export class Unpacker {
  /** Of the next number, in bytes. It may be set to where any record began. */
  position = 0;
  private readonly texts: readonly string[];
  private readonly view: DataView;
  private readonly length: number;

  constructor(readonly packed: Packed) {
    const { numbers, texts } = packed;
    this.texts = texts;
    this.view = new DataView(numbers.buffer, numbers.byteOffset, numbers.length);
    this.length = numbers.length;
  }

  get hasMore(): boolean {
    return this.position < this.length;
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

  optionalText(): string | undefined {
    const place = this.count();
    return place === NO_TEXT ? undefined : this.texts[place];
  }

  list<Item>(length: number, unpack: (unpacker: Unpacker) => Item): Item[] {
    // Made to size, since one that is pushed to takes room for seventeen.
    const items = new Array<Item>(length);
    for (let index = 0; index < length; index++) items[index] = unpack(this);
    return items;
  }
}
