import type { SpanOptions } from './span';
import { SoughtKeys, type SoughtKey, type Topic } from './topics';

const LONGEST_TEXT = 2048;

/** A description is remembered only if no text that it follows from is longer. */
export const LONGEST_KEPT = 300;

interface Entry {
  name: string;
  bits: number;
  text: string;
  earlier: Entry | undefined;
}

/** The topics that were asked about, and the attributes that had any of them, the latest first. */
export interface Consulted {
  bits: number;
  latest: Entry | undefined;
}

/** A span's attributes over its resource's, as text. A list's items are joined by commas, and maps are left out. */
export class Attributes {
  /** A list that goes on into the resource's, since a merged copy would cost its size at each of its spans. */
  private latest: Entry | undefined;
  private readonly inherited: Entry | undefined;
  private bits: number;
  private consultedBits = 0;

  constructor(inherited?: Attributes) {
    this.inherited = inherited?.latest;
    this.latest = this.inherited;
    this.bits = inherited?.bits ?? 0;
  }

  /** Those of the entries that matter under these options. */
  static from(entries: Iterable<readonly [string, string]>, options: SpanOptions): Attributes {
    const { byName } = SoughtKeys.under(options);
    const attributes = new Attributes();
    for (const [name, text] of entries) {
      const key = byName.get(name);
      if (key) attributes.set(key, text);
    }
    return attributes;
  }

  set({ name, bits }: SoughtKey, text: string): void {
    // A key that is repeated is replaced, so the list is never much longer than the keys that are sought.
    for (let entry = this.latest; this.bits & bits && entry && entry !== this.inherited; entry = entry.earlier) {
      if (entry.name !== name) continue;
      entry.text = text;
      return;
    }
    this.latest = { name, bits, text, earlier: this.latest };
    this.bits |= bits;
  }

  /** As it was written, under the topic's first name. */
  raw({ keys, bit }: Topic): string | undefined {
    this.consultedBits |= bit;
    return this.bits & bit ? this.find(keys[0]) : undefined;
  }

  /** Under the first of its names where it is not blank. The conventions have renamed most attributes at least once. */
  get({ keys, bit }: Topic): string | undefined {
    this.consultedBits |= bit;
    if (!(this.bits & bit)) return undefined;
    for (const name of keys) {
      const text = this.find(name);
      const value = text && withoutBrackets(clipped(text).trim());
      if (value) return value;
    }
    return undefined;
  }

  forgetConsulted(): void {
    this.consultedBits = 0;
  }

  /** What has been looked at since then. Nothing if it is too long to keep. */
  consulted(): Consulted | undefined {
    const consulted: Consulted = { bits: this.consultedBits, latest: undefined };
    let last: Entry | undefined;
    for (let entry = this.latest; entry; entry = entry.earlier) {
      const { name, bits, text } = entry;
      if (!(bits & consulted.bits)) continue;
      if (text.length > LONGEST_KEPT) return undefined;
      const copy = { name, bits, text, earlier: undefined };
      if (last) last.earlier = copy;
      else consulted.latest = copy;
      last = copy;
    }
    return consulted;
  }

  /** Whether those questions would get the same answers here. */
  agreeWith({ bits, latest }: Consulted): boolean {
    let expected = latest;
    for (let entry = this.latest; entry; entry = entry.earlier) {
      if (!(entry.bits & bits)) continue;
      if (entry.name !== expected?.name || entry.text !== expected.text) return false;
      expected = expected.earlier;
    }
    return expected === undefined;
  }

  private find(name: string | undefined): string | undefined {
    let entry = this.latest;
    while (entry && entry.name !== name) entry = entry.earlier;
    return entry?.text;
  }
}

/** The part of a text that is looked at. It is copied, because a slice would keep all the rest in memory. */
export function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? text.slice(0, LONGEST_TEXT).split('').join('') : text;
}

/** Jaeger and Zipkin have no lists, so exporters write one as JSON within a text. */
function withoutBrackets(text: string): string {
  if (!text.startsWith('[') || !text.endsWith(']')) return text;
  try {
    const items = JSON.parse(text) as unknown[];
    return items.every((item) => typeof item !== 'object') ? items.join().trim() : text;
  } catch {
    return text;
  }
}
