/**
 * kafkajs builds a request from nested encoders, and copies each into the next: nine times over for a message, and each
 * time into fresh memory. Here an encoder only notes where a large piece belongs, and joins them when asked for its bytes.
 */
import Encoder from 'kafkajs/src/protocol/encoder.js';

/** A smaller piece is copied sooner than it is noted. */
const LEAST_BYTES_NOTED = 1024;

/** What was written before the encoder's own buffer. */
interface WithPieces extends Encoder {
  pieces?: Buffer[];
}

export function encodeInPieces(): void {
  const { prototype } = Encoder;
  const { writeBufferInternal: copy, writeBytes } = prototype;

  prototype.writeBufferInternal = function (this: WithPieces, bytes) {
    if (bytes.length < LEAST_BYTES_NOTED) {
      copy.call(this, bytes);
      return;
    }
    this.pieces ??= [];
    this.pieces.push(this.buf.subarray(0, this.offset), bytes);
    this.buf = this.buf.subarray(this.offset);
    this.offset = 0;
  };
  prototype.writeBytes = function (value) {
    // The original first makes room for a copy.
    if (!Buffer.isBuffer(value)) return writeBytes.call(this, value);
    this.writeInt32(value.length).writeBufferInternal(value);
    return this;
  };
  prototype.writeEncoder = function (other) {
    for (const piece of piecesOf(other)) this.writeBufferInternal(piece);
    return this;
  };
  prototype.writeEncoderArray = function (others) {
    for (const other of others) this.writeEncoder(other);
    return this;
  };
  prototype.size = function () {
    return piecesOf(this).reduce((sum, { length }) => sum + length, 0);
  };
  Object.defineProperty(prototype, 'buffer', {
    get(this: WithPieces) {
      return this.pieces ? Buffer.concat(piecesOf(this)) : this.buf.subarray(0, this.offset);
    },
  });
}

function piecesOf({ pieces = [], buf, offset }: WithPieces): Buffer[] {
  return [...pieces, buf.subarray(0, offset)];
}
