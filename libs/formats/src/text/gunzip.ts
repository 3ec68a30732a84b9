import { createGunzip } from 'node:zlib';

/**
 * A stream that fails throws away what it still holds, so each chunk is drained before the next is written. All that
 * precedes a cut then comes out before the error does.
 */
export async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: 1 << 16 });
  const state: { isBusy: boolean; hasEnded: boolean; failure?: Error } = { isBusy: false, hasEnded: false };
  let wake = (): void => undefined;
  const report = (change: Partial<typeof state>): void => {
    Object.assign(state, change);
    wake();
  };
  const nextChange = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
    });
  stream.on('readable', () => wake());
  stream.on('end', () => report({ hasEnded: true }));
  stream.on('error', (failure) => report({ failure }));

  async function* drain(): AsyncGenerator<Buffer> {
    for (;;) {
      const bytes = stream.read() as Buffer | null;
      if (bytes) yield bytes;
      else if (state.failure) throw state.failure;
      else if (state.hasEnded || !state.isBusy) return;
      else await nextChange();
    }
  }
  try {
    for await (const chunk of chunks) {
      if (state.hasEnded) return;
      state.isBusy = true;
      stream.write(chunk, (failure) => report(failure ? { failure } : { isBusy: false }));
      yield* drain();
    }
    state.isBusy = true;
    stream.end();
    yield* drain();
  } finally {
    stream.destroy();
  }
}
