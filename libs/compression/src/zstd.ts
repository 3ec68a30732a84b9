import { Decompress } from 'fzstd';

const ZSTD_MARK = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);

/** Small, because zstd can expand 30,000 times and the size is checked between steps. */
const STEP = 1024;

/** What the zstd command itself accepts without a flag. */
const LARGEST_WINDOW = 2 ** 27;

/** The decoder moves its whole window after every block, so tiny blocks under a wide window would take hours. */
const MOST_BYTES_MOVED = 2 ** 35;

const RUN_LENGTH_BLOCK = 1;

export function isZstd(bytes: Buffer): boolean {
  return ZSTD_MARK.equals(bytes.subarray(0, ZSTD_MARK.length));
}

/** Nothing if the content is over `largest` bytes, or would cost more than that much should. Throws if it is damaged. */
export function decompressZstd(bytes: Buffer, largest: number): Buffer | undefined {
  if (isTooCostly(bytes)) return undefined;
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Decompress((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  for (let from = 0; from < bytes.length; from += STEP) {
    stream.push(bytes.subarray(from, from + STEP), from + STEP >= bytes.length);
    if (size > largest) return undefined;
  }
  return Buffer.concat(pieces);
}

/** From the headers of the frames and their blocks alone (RFC 8878, section 3.1). */
function isTooCostly(bytes: Buffer): boolean {
  let moved = 0;
  for (let at = 0; at < bytes.length;) {
    if (!isZstd(bytes.subarray(at))) {
      // A skippable frame. The decoder refuses anything else.
      at += 8 + bytes.readUInt32LE(at + 4);
      continue;
    }
    const { window, headerBytes, checksumBytes } = readFrameHeader(bytes.subarray(at));
    if (window > LARGEST_WINDOW) return true;
    at += headerBytes;
    for (let isLast = false; !isLast; moved += Math.max(window, 2 ** 17)) {
      const header = bytes.readUIntLE(at, 3);
      isLast = (header & 1) === 1;
      at += 3 + (((header >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : header >> 3);
    }
    at += checksumBytes;
  }
  return moved > MOST_BYTES_MOVED;
}

function readFrameHeader(frame: Buffer): { window: number; headerBytes: number; checksumBytes: number } {
  const [flags, descriptor] = [frame.readUInt8(4), frame.readUInt8(5)];
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeAt = (isOneSegment ? 5 : 6) + ([0, 1, 2, 4][flags & 3] ?? 0);
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment);
  const window = isOneSegment
    ? frame.readUIntLE(sizeAt, Math.min(sizeBytes, 6))
    : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  return { window, headerBytes: sizeAt + sizeBytes, checksumBytes: flags & 4 };
}
