import Decoder from 'kafkajs/src/protocol/decoder.js';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { installCodecs } from './codecs';
import { decodeMessages } from './decode-messages';

installCodecs();

/** Its length, three zeros, no key, the value "x" and no headers. */
const RECORD = Buffer.from('0e00000001027800', 'hex');

/** A gzipped batch, laid out as Kafka's documentation has it. */
function batch(firstOffset, count, packed = gzipSync(Buffer.alloc(count * RECORD.length, RECORD))) {
  const header = Buffer.alloc(61);
  header.writeBigInt64BE(BigInt(firstOffset), 0);
  header.writeInt32BE(49 + packed.length, 8);
  header.writeInt8(2, 16);
  header.writeInt16BE(1, 21);
  header.writeInt32BE(count - 1, 23);
  header.writeInt32BE(count, 57);
  return Buffer.concat([header, packed]);
}

function partition(...batches) {
  const bytes = Buffer.concat([Buffer.alloc(4), ...batches]);
  bytes.writeInt32BE(bytes.length - 4);
  return bytes;
}

test('a batch of very many messages is read, and one that the broker cut short is left', async () => {
  const messages = await decodeMessages(new Decoder(partition(batch(0, 150_000), batch(150_000, 1).subarray(0, 70))));
  expect(messages).toHaveLength(150_000);
  expect(String(messages.at(-1).value)).toBe('x');
});

test('a damaged batch becomes one problem at its last offset, and the rest waits for the next fetch', async () => {
  const damaged = partition(batch(4, 1), batch(5, 3, Buffer.from('rubbish')), batch(8, 1));
  const response = new Decoder(Buffer.concat([damaged, partition(batch(0, 1))]));
  expect(await decodeMessages(response)).toMatchObject([
    { offset: '4' },
    { offset: '7', problem: expect.stringContaining('the batch of 3 messages from offset 5 is damaged gzip data') },
  ]);
  expect(await decodeMessages(response)).toEqual([]);
});

test('so does a batch that unpacks to something other than its records', async () => {
  const messages = await decodeMessages(new Decoder(partition(batch(0, 2, gzipSync(RECORD)))));
  expect(messages).toMatchObject([{ offset: '1', problem: expect.stringContaining('is damaged') }]);
});
