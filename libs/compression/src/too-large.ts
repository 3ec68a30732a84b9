const CODES = new Set(['ERR_BUFFER_TOO_LARGE', 'ZSTD_error_frameParameter_windowTooLarge']);

/** Whether Node's zlib stopped at a limit, so that the data may well be sound. */
export function isTooLarge(error: unknown): boolean {
  return CODES.has((error as NodeJS.ErrnoException).code ?? '');
}
