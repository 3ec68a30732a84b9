/** The place in the table that stands for no text. */
export const NO_TEXT = 0;

const SLOT_BITS = 10;
const SLOTS_TRIED = 4;

/**
 * The texts of packed records. V8 enters every key of a Map in its own table of strings, which for a new trace id costs
 * as much as packing a span. So a name is sought by a few of its characters, and only those left over go in a Map.
 */
export class TextTable {
  texts = [''];
  characters = 0;
  /** Each holds a name's place. */
  private readonly slots = new Uint32Array(2 ** SLOT_BITS);
  private readonly leftOver = new Map<string, number>();

  /** Returns its place. */
  add(text: string): number {
    this.characters += text.length;
    return this.texts.push(text) - 1;
  }

  /** The same, but a name is added only once. */
  placeOfName(name: string): number {
    const { slots, texts } = this;
    const first = firstSlotOf(name);
    for (let tried = 0; tried < SLOTS_TRIED; tried++) {
      const slot = (first + tried) % slots.length;
      const place = slots[slot] ?? NO_TEXT;
      if (place === NO_TEXT) {
        slots[slot] = texts.length;
        return this.add(name);
      }
      if (texts[place] === name) return place;
    }
    const place = this.leftOver.get(name) ?? this.add(name);
    this.leftOver.set(name, place);
    return place;
  }

  clear(): void {
    this.texts = [''];
    this.characters = 0;
    this.slots.fill(NO_TEXT);
    this.leftOver.clear();
  }
}

/** Names and ids mostly differ at their ends. */
function firstSlotOf(name: string): number {
  const { length } = name;
  if (length === 0) return 0;
  let hash = 31 * length + name.charCodeAt(length >> 1);
  for (let index = Math.max(0, length - 3); index < length; index++) hash = 31 * hash + name.charCodeAt(index);
  return Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
}
