/** Frames of any length, laid end to end with their lengths, and cut into chunks that a broker will take. */

const LENGTH_BYTES = 4;

/** Each is of `size` bytes, but the last. */
export function* chunksOf(frames: Iterable<Buffer>, size: number): Generator<Buffer> {
  let chunk = Buffer.allocUnsafe(size);
  let filled = 0;
  for (const frame of frames) {
    const length = Buffer.allocUnsafe(LENGTH_BYTES);
    length.writeUInt32LE(frame.length);
    for (const piece of [length, frame]) {
      for (let done = 0; done < piece.length;) {
        const copied = piece.copy(chunk, filled, done);
        done += copied;
        filled += copied;
        if (filled < size) continue;
        yield chunk;
        chunk = Buffer.allocUnsafe(size);
        filled = 0;
      }
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** Puts the frames together again. Each has memory of its own, so that keeping one does not keep a chunk. */
export class FrameReader {
  readonly frames: Buffer[] = [];
  /** A length, or the frame that follows it. */
  private piece = Buffer.allocUnsafe(LENGTH_BYTES);
  private isFrame = false;
  private filled = 0;

  add(chunk: Buffer): void {
    for (let done = 0; ;) {
      const copied = chunk.copy(this.piece, this.filled, done);
      done += copied;
      this.filled += copied;
      if (this.filled < this.piece.length) return;
      if (this.isFrame) this.frames.push(this.piece);
      this.piece = Buffer.allocUnsafe(this.isFrame ? LENGTH_BYTES : this.piece.readUInt32LE());
      this.isFrame = !this.isFrame;
      this.filled = 0;
    }
  }
}
