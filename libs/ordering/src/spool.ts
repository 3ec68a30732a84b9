import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Small inputs never touch the disk, which may be read-only. */
const BYTES_IN_MEMORY = 4 * 2 ** 20;

/** Keeps blocks of bytes to be read back: the first in memory, and the rest in a temporary file. */
export class Spool {
  size = 0;
  private readonly blocks: (Buffer | { position: number; length: number })[] = [];
  private file: number | undefined;
  private written = 0;

  get count(): number {
    return this.blocks.length;
  }

  add(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.size <= BYTES_IN_MEMORY) {
      // A copy, since a short block may be a view of a far larger buffer.
      this.blocks.push(Buffer.from(bytes));
      return;
    }
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, bytes);
    } catch (cause) {
      const { code = String(cause) } = cause as NodeJS.ErrnoException;
      throw new Error(`cannot sort the trace in ${tmpdir()} (${code}); set TMPDIR to a folder with room`, { cause });
    }
    this.blocks.push({ position: this.written, length: bytes.length });
    this.written += bytes.length;
  }

  *read(from = 0, to = this.count): Generator<Buffer> {
    for (const block of this.blocks.slice(from, to)) {
      if (Buffer.isBuffer(block)) {
        yield block;
        continue;
      }
      const bytes = Buffer.allocUnsafe(block.length);
      readSync(this.file ?? -1, bytes, 0, block.length, block.position);
      yield bytes;
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.blocks.length = 0;
    this.size = 0;
    this.written = 0;
  }
}

/** Unlinked at once, so that nothing is left behind however the process ends. */
function openNameless(): number {
  const path = join(tmpdir(), `kneepoint-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
