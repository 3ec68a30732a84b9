import { describeFileError } from './file-errors';
import { gunzip } from './gunzip';
import { peek } from './peek';
import { storedBytes } from './stored-bytes';

const GZIP_MARK = 0x1f8b;

export interface ByteListener {
  /** Is told the size of each chunk as stored. */
  onRead?(bytes: number): void;
  /** With this, a gzip stream that is cut short ends where it is cut, and is no error. */
  onCutShort?(): void;
}

/** A file's content, decompressed if it is gzip. Given `source`, the path only names it. */
export async function* readBytes(
  path: string,
  listener: ByteListener = {},
  source = storedBytes(path),
): AsyncGenerator<Buffer> {
  async function* stored(): AsyncGenerator<Buffer> {
    for await (const chunk of source) {
      listener.onRead?.(chunk.length);
      yield chunk;
    }
  }
  try {
    const { head, all } = await peek(stored(), 2);
    yield* head.length >= 2 && head.readUInt16BE() === GZIP_MARK ? gunzip(all) : all;
  } catch (error) {
    if (listener.onCutShort && (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR') listener.onCutShort();
    else throw describeFileError(error, path);
  }
}
