/** At least the first `size` bytes, unless there are fewer, and the whole stream still to be read. */
export async function peek(
  chunks: AsyncGenerator<Buffer>,
  size: number,
): Promise<{ head: Buffer; all: AsyncGenerator<Buffer> }> {
  let head = Buffer.alloc(0);
  while (head.length < size) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  return { head, all: replayed([head], chunks) };
}

/** The chunks already taken from a stream, and then the rest of it. */
export async function* replayed(taken: Buffer[], rest: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* taken.splice(0);
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}
