import { zstdDecompressSync } from 'node:zlib';

const ZSTD_MARK = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);

/** The widest window is 128 MB, which is what the zstd command itself accepts without a flag. */
const TOO_LARGE = new Set(['ERR_BUFFER_TOO_LARGE', 'ZSTD_error_frameParameter_windowTooLarge']);

export function isZstd(bytes: Buffer): boolean {
  return ZSTD_MARK.equals(bytes.subarray(0, ZSTD_MARK.length));
}

/** Nothing if the content is over `largest` bytes, or its window is too wide. Throws if it is damaged. */
export function decompressZstd(bytes: Buffer, largest: number): Buffer | undefined {
  try {
    return zstdDecompressSync(bytes, { maxOutputLength: Math.ceil(largest), rejectGarbageAfterEnd: true });
  } catch (error) {
    if (TOO_LARGE.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
