import { zstdDecompressSync } from 'node:zlib';
import { isTooLarge } from './too-large';

const ZSTD_MARK = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);

export function isZstd(bytes: Buffer): boolean {
  return ZSTD_MARK.equals(bytes.subarray(0, ZSTD_MARK.length));
}

/** Nothing if the content is over `largest` bytes, or its window over 128 MB. Throws if it is damaged. */
export function decompressZstd(bytes: Buffer, largest: number): Buffer | undefined {
  try {
    return zstdDecompressSync(bytes, { maxOutputLength: Math.ceil(largest), rejectGarbageAfterEnd: true });
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw error;
  }
}
