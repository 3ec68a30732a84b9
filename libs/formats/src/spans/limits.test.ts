import { decompressZstd } from '@kneepoint/compression';
import { expect, test } from 'vitest';
import { readOtlpMessage } from '../index';
import { read } from '../testing/read';

const framed = (bytes) => {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
};

/** A zstd frame with a window of 2 ** `power` bytes, of blocks that each repeat one byte `size` times. */
function runs(power, count, size) {
  const block = (isLast) => {
    const bytes = Buffer.alloc(4);
    bytes.writeUIntLE((size << 3) | 2 | Number(isLast), 0, 3);
    return bytes;
  };
  const blocks = Array.from({ length: count }, (_, index) => block(index === count - 1));
  return Buffer.concat([Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, (power - 10) << 3]), ...blocks]);
}

test.each([
  ['12 GB of zeros', runs(17, 100_000, 2 ** 17)],
  ['a window of 1 GB', runs(30, 1, 1)],
])('zstd with %s is refused', async (_, frame) => {
  await expect(read(framed(frame))).rejects.toThrow(
    ':byte 0: the zstd data holds over 64 MB, or has too wide a window',
  );
});

test('zstd with tiny blocks under the widest window is unpacked', () => {
  expect(decompressZstd(runs(27, 100_000, 1), 2 ** 20).equals(Buffer.alloc(100_000))).toBe(true);
});

test.each([
  ['protobuf', Buffer.alloc(2 * 3_000_001, Buffer.from([0x0a, 0]))],
  ['JSON', Buffer.from(`{"resourceSpans":[${'{},'.repeat(1_500_000)}{}]}`)],
])('%s of millions of empty values is refused before it is decoded', (_, message) => {
  expect(readOtlpMessage(message, {})).toMatchObject({ problem: 'a record has over 3,000,000 values' });
});

test('a span of a million empty values is refused before it is parsed', async () => {
  const values = `[${'{},'.repeat(650_000)}{}]`;
  await expect(read(`[{"traceId":"a","id":"b","annotations":${values}}]`)).rejects.toThrow(
    ':1: the next record has over 1,000,000 values',
  );
});
