/**
 * Plain data as a flat list of doubles. Summaries are mostly numbers in short rows, which JSON and V8's own serializer
 * handle several times slower. The bytes are for this process only.
 */
import { endianness } from 'node:os';

const NUMBER = 0;
const TEXT = 1;
const LIST = 2;
const RECORD = 3;
const CONSTANT = 4;
const TAGS = 8;
const CONSTANTS: unknown[] = [undefined, null, true, false];

/** Longer texts seldom repeat, and are slow to look up. */
const LONGEST_SHARED = 200;

/** Each value has a code, which is its tag and a size or an index; a number's follows it. The texts come last. */
let cells = new Float64Array(1 << 12);

export function pack(data: unknown): Buffer {
  const texts: string[] = [];
  const indexes = new Map<string, number>();
  let length = 1;
  const put = (cell: number): void => {
    if (length === cells.length) {
      const larger = new Float64Array(2 * length);
      larger.set(cells);
      cells = larger;
    }
    cells[length++] = cell;
  };
  const indexOf = (text: string): number => {
    if (text.length > LONGEST_SHARED) return texts.push(text) - 1;
    let index = indexes.get(text);
    if (index === undefined) indexes.set(text, (index = texts.push(text) - 1));
    return index;
  };
  const write = (value: unknown): void => {
    if (typeof value === 'number') {
      put(NUMBER);
      put(value);
    } else if (typeof value === 'string') put(TEXT + TAGS * indexOf(value));
    else if (Array.isArray(value)) {
      put(LIST + TAGS * value.length);
      for (const item of value) write(item);
    } else if (typeof value === 'object' && value !== null) {
      const keys = Object.keys(value);
      put(RECORD + TAGS * keys.length);
      for (const key of keys) {
        put(indexOf(key));
        write((value as Record<string, unknown>)[key]);
      }
    } else put(CONSTANT + TAGS * CONSTANTS.indexOf(value));
  };
  write(data);
  cells[0] = length;
  put(texts.length);
  for (const text of texts) put(text.length);
  // UTF-8 would lose half of a surrogate pair.
  const joined = texts.join('');
  const bytes = Buffer.allocUnsafe(8 * length + 2 * joined.length);
  bytes.set(new Uint8Array(cells.buffer, 0, 8 * length));
  bytes.write(joined, 8 * length, 'utf16le');
  return bytes;
}

export function unpack(bytes: Buffer): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = endianness() === 'LE';
  let position = 0;
  const take = (): number => view.getFloat64(8 * position++, isLittleEndian);
  position = take();
  const lengths = Array.from({ length: take() }, take);
  const joined = bytes.toString('utf16le', 8 * position);
  let offset = 0;
  const texts = lengths.map((length) => joined.slice(offset, (offset += length)));
  position = 1;
  const read = (): unknown => {
    const code = take() | 0;
    const tag = code % TAGS;
    const size = (code / TAGS) | 0;
    if (tag === NUMBER) {
      const number = take();
      // Counts go back to being small integers, which need no memory of their own.
      return number > 0 && (number | 0) === number ? number | 0 : number;
    }
    if (tag === TEXT) return texts[size];
    if (tag === CONSTANT) return CONSTANTS[size];
    if (tag === LIST) {
      const list = new Array<unknown>(size);
      for (let index = 0; index < size; index++) list[index] = read();
      return list;
    }
    const record: Record<string, unknown> = {};
    for (let index = 0; index < size; index++) {
      const key = texts[take() | 0] ?? '';
      // A station may have this name, and assigning to it would set the prototype.
      if (key === '__proto__') Object.defineProperty(record, key, { enumerable: true, writable: true });
      record[key] = read();
    }
    return record;
  };
  return read();
}
