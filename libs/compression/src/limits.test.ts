import lz4 from 'lz4js';
import snappy from 'snappyjs';
import { describe, expect, test } from 'vitest';
import { decompressLz4, decompressSnappy, decompressZstd } from './index';

const content = Buffer.alloc(100_000, 'a');

function inJavaBlocks(...parts) {
  const blocks = parts.map((part) => snappy.compress(part));
  const lengthOf = (block) => Buffer.from(block.length.toString(16).padStart(8, '0'), 'hex');
  const header = Buffer.from('82534e41505059000000000100000001', 'hex');
  return Buffer.concat([header, ...blocks.flatMap((block) => [lengthOf(block), block])]);
}

describe.each([
  ['lz4', decompressLz4, Buffer.from(lz4.compress(content))],
  ['snappy', decompressSnappy, snappy.compress(content)],
  ["Java's snappy", decompressSnappy, inJavaBlocks(content.subarray(0, 60_000), content.subarray(60_000))],
  // By RFC 8878: a 128 kB window, and one last block that repeats a byte 100,000 times.
  ['zstd', decompressZstd, Buffer.from('28b52ffd003803350c61', 'hex')],
])('%s', (_, decompress, packed) => {
  test('is read up to the limit, and not a byte past it', () => {
    expect(decompress(packed, content.length).equals(content)).toBe(true);
    expect(decompress(packed, content.length - 1)).toBeUndefined();
  });

  test('is refused if it is something else', () => {
    expect(() => decompress(Buffer.from('not compressed at all'), content.length)).toThrow();
  });
});
