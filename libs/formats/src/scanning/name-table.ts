import { LIMITS, eventKinds, type EventKind } from '@kneepoint/trace';
import { isUtf8 } from 'node:buffer';

const SLOTS = 1 << 14;
const LONGEST_KEPT = 200;

export interface Name {
  /** As it was written. */
  spelling: string;
  /** As the event schema would leave it; absent if blank. */
  text: string | undefined;
  kind: EventKind | undefined;
}

/** A trace repeats a few names without end, so each is decoded and cleaned once. A new one displaces an old. */
export class NameTable {
  private readonly slots = new Array<Name | undefined>(SLOTS).fill(undefined);

  /** Nothing for bytes that need more care than this. */
  find(bytes: Buffer, from: number, to: number, hash: number): Name | undefined {
    const slot = (hash ^ (hash >>> 14)) & (SLOTS - 1);
    const known = this.slots[slot];
    if (known?.spelling.length === to - from) {
      let index = from;
      while (index < to && known.spelling.charCodeAt(index - from) === bytes[index]) index++;
      if (index === to) return known;
    }
    return this.learn(bytes, from, to, slot);
  }

  private learn(bytes: Buffer, from: number, to: number, slot: number): Name | undefined {
    const spelling = bytes.toString('latin1', from, to);
    const isAscii = /^[ -~]*$/.test(spelling);
    if (!isAscii && !isUtf8(bytes.subarray(from, to))) return undefined;
    const decoded = isAscii ? spelling : bytes.toString('utf8', from, to);
    const text = decoded.trim().normalize();
    if (text.length > LIMITS.name || decoded.includes('\uFEFF')) return undefined;
    const lowerCase = text.toLowerCase();
    const kind = eventKinds.find((each) => each === lowerCase);
    const name = { spelling, text: text === kind ? kind : text || undefined, kind };
    if (spelling.length <= LONGEST_KEPT) this.slots[slot] = name;
    return name;
  }
}
