import lz4 from 'lz4js';

/** The published types wrongly say that it returns nothing. */
const boundOf = lz4.decompressBound as unknown as (frame: Uint8Array) => number;

export function decompressLz4(frame: Buffer, largest: number): Buffer | undefined {
  const content = Buffer.alloc(Math.min(boundOf(frame), largest));
  // What does not fit is dropped, but still counted.
  const size = lz4.decompressFrame(frame, content);
  if (size > largest) return undefined;
  if (!(size <= content.length)) throw new Error('the lz4 frame holds more than it says');
  return content.subarray(0, size);
}
