/** In numbers. A block lasts as long as any array cut from it. */
const BLOCK = 8192;

let block = new ArrayBuffer(0);
let blockAsNumbers = new Float64Array(block);
let used = BLOCK;

/** A new array of zeros. Short ones are cut from a common block, since making one costs more than a small solution. */
export function zeros(length: number): Float64Array {
  if (length > BLOCK / 8) return new Float64Array(length);
  if (used + length > BLOCK) {
    block = new ArrayBuffer(BLOCK * Float64Array.BYTES_PER_ELEMENT);
    blockAsNumbers = new Float64Array(block);
    used = 0;
  }
  const array = new Float64Array(block, used * Float64Array.BYTES_PER_ELEMENT, length);
  used += length;
  return array;
}

/** Runs an action whose arrays are of no use afterwards, and takes back their room. */
export function reusingZeros(action: () => void): void {
  const firstBlock = block;
  const usedBefore = used;
  action();
  const from = block === firstBlock ? usedBefore : 0;
  blockAsNumbers.fill(0, from, used);
  used = from;
}
