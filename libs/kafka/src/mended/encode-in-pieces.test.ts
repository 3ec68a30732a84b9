import encodeRequest from 'kafkajs/src/protocol/request.js';
import produce from 'kafkajs/src/protocol/requests/produce/v7/request.js';
import { expect, test, vi } from 'vitest';
import { checksum } from './checksum';
import { encodeInPieces } from './encode-in-pieces';

test('a request has the very bytes that kafkajs alone gives it, whatever the sizes of its messages', async () => {
  vi.setSystemTime(1_700_000_000_000);
  const messages = [0, 1, 500, 1023, 1024, 1025, 70_000, 3, 2000].flatMap((size) => [
    { key: 'bytes', value: Buffer.alloc(size, `${size} `), headers: { large: Buffer.alloc(size, 'h') } },
    { key: null, value: 'é'.repeat(size) },
    { key: Buffer.alloc(size, 'k'), value: null },
  ]);
  const partitions = [0, 1].map((partition) => ({ partition, messages: messages.slice(partition) }));
  const encodeAll = async () => {
    const encoded = [];
    for (const compression of [0, 1]) {
      const request = produce({ acks: -1, timeout: 1000, compression, topicData: [{ topic: 'spans', partitions }] });
      encoded.push((await encodeRequest({ correlationId: 7, clientId: 'test', request })).buffer.toString('base64'));
    }
    return encoded;
  };
  const plain = await encodeAll();
  encodeInPieces();
  expect(await encodeAll()).toEqual(plain);
});

test('the checksum is that of RFC 3720, appendix B.4', () => {
  expect(checksum(Buffer.alloc(32))).toBe(0x8a9136aa);
  expect(checksum(Buffer.alloc(32, 0xff))).toBe(0x62a8ab43);
});
