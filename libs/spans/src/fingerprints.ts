const FIRST_SLOTS = 1 << 12;
const FULLEST = 0.75;

/** A set of texts at 11 to 21 bytes each, however long they are. Very rarely, it takes a new text for one that it has. */
export class Fingerprints {
  /** Zero is an empty slot. */
  private slots = new Float64Array(FIRST_SLOTS);
  private size = 0;

  /** Returns false if it seems to be there already. */
  add(text: string): boolean {
    if (!place(fingerprintOf(text), this.slots)) return false;
    this.size++;
    if (this.size > FULLEST * this.slots.length) this.grow();
    return true;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.slots.length);
    for (const fingerprint of this.slots) if (fingerprint !== 0) place(fingerprint, larger);
    this.slots = larger;
  }
}

function place(fingerprint: number, slots: Float64Array): boolean {
  const mask = slots.length - 1;
  let slot = fingerprint & mask;
  while (slots[slot] !== 0 && slots[slot] !== fingerprint) slot = (slot + 1) & mask;
  const isNew = slots[slot] === 0;
  slots[slot] = fingerprint;
  return isNew;
}

/** Two multiplicative hashes, side by side in the 53 bits of a double. It is never zero. */
function fingerprintOf(text: string): number {
  let high = 1;
  let low = 1;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    high = Math.imul(high ^ (high >>> 13) ^ code, 0x85ebca6b);
    low = Math.imul(low ^ (low >>> 15) ^ code, 0x9e3779b1);
  }
  return (high >>> 11) * 2 ** 32 + ((low ^ (low >>> 16)) >>> 0) || 1;
}
