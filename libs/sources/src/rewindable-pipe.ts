import { openPipe } from '@kneepoint/formats';
import { Spool } from '@kneepoint/ordering';
import type { Readable } from 'node:stream';

/** A pipe that can be read again from its start, for as long as a copy is kept. */
export class RewindablePipe {
  private readonly copy = new Spool();
  private isCopying = true;
  private stream: Readable | undefined;
  private chunks: AsyncIterator<Buffer, undefined> | undefined;

  constructor(private readonly path: string) {}

  get bytesKept(): number {
    return this.copy.size;
  }

  /** One reader at a time. A reader that stops early leaves the pipe open. */
  async *read(): AsyncGenerator<Buffer> {
    yield* this.copy.read();
    this.stream ??= openPipe(this.path);
    const chunks = (this.chunks ??= this.stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>);
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      if (this.isCopying) this.copy.add(next.value);
      else this.copy.close();
      yield next.value;
    }
  }

  /** The reader under way, or else the next, is the last. */
  stopCopying(): void {
    this.isCopying = false;
  }

  close(): void {
    this.copy.close();
    this.stream?.destroy();
  }
}
