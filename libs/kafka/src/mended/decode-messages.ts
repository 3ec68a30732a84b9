/**
 * One partition's share of a fetch. The build puts this in the place of kafkajs's `decodeMessages`, in which one
 * unreadable batch stops the consumer at that offset for good, and any number of batches are unpacked at once.
 */
import { counted, messageOf } from '@kneepoint/wording';
import Decoder from 'kafkajs/src/protocol/decoder.js';
import decodeMessageSet from 'kafkajs/src/protocol/messageSet/decoder.js';
import decodeBatch from 'kafkajs/src/protocol/recordBatch/v0/decoder.js';
import { memoryOf, type StoredMessage } from '../workers';
import { LARGEST_BATCH_BYTES, UnreadableBatchError } from './codecs';

/** Where a batch's header has each field: https://kafka.apache.org/documentation/#recordbatch */
const AT = {
  baseOffset: 0,
  length: 8,
  magic: 16,
  attributes: 21,
  lastOffsetDelta: 23,
  maxTimestamp: 35,
  producerId: 43,
  count: 57,
};
const BYTES_BEFORE_CONTENT = 12;
const HEADER_BYTES = 61;
const BATCH_MAGIC = 2;
const TRANSACTIONAL = 0x10;

/** The bytes unpacked so far from each response, whose partitions all come through one decoder. */
const unpacked = new WeakMap<Decoder, number>();

export async function decodeMessages(response: Decoder): Promise<StoredMessage[]> {
  const size = response.readInt32();
  if (size <= 0 || !response.canReadBytes(size)) return [];
  const bytes = response.readBytes(size);
  // Kafka 4 no longer has this older form.
  if (bytes[AT.magic] !== BATCH_MAGIC) return decodeMessageSet(new Decoder(bytes), size);

  const messages: StoredMessage[] = [];
  for (const batch of wholeBatches(bytes)) {
    const spent = unpacked.get(response) ?? 0;
    // The next fetch begins with the batches that are left.
    if (spent >= LARGEST_BATCH_BYTES) break;
    const read = await readBatch(batch);
    unpacked.set(response, spent + sizeOf(read));
    // Not spread, since a batch may hold more messages than a call may have arguments.
    for (const message of read) messages.push(message);
  }
  return messages;
}

/** The broker cuts the last one short wherever the fetch is full. */
function* wholeBatches(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start + HEADER_BYTES <= bytes.length;) {
    const end = start + BYTES_BEFORE_CONTENT + bytes.readUInt32BE(start + AT.length);
    if (end > bytes.length) return;
    yield bytes.subarray(start, end);
    start = end;
  }
}

async function readBatch(batch: Buffer): Promise<StoredMessage[]> {
  try {
    return (await decodeBatch(new Decoder(batch))).records;
  } catch (error) {
    const fault = error instanceof UnreadableBatchError ? error.message : `is damaged (${messageOf(error)})`;
    return [standInFor(batch, fault)];
  }
}

/** One empty message at the batch's last offset, so that its reader reports the loss and then moves past it. */
function standInFor(batch: Buffer, fault: string): StoredMessage & { batchContext: object } {
  const first = batch.readBigInt64BE(AT.baseOffset);
  const count = batch.readInt32BE(AT.count);
  return {
    offset: String(first + BigInt(batch.readInt32BE(AT.lastOffsetDelta))),
    timestamp: String(batch.readBigInt64BE(AT.maxTimestamp)),
    key: null,
    value: null,
    headers: {},
    attributes: 0,
    problem: `the batch of ${counted(count, 'message')} from offset ${first} ${fault}`,
    // By these kafkajs leaves out what belongs to an aborted transaction.
    batchContext: {
      producerId: String(batch.readBigInt64BE(AT.producerId)),
      inTransaction: (batch.readInt16BE(AT.attributes) & TRANSACTIONAL) !== 0,
    },
  };
}

function sizeOf(messages: readonly StoredMessage[]): number {
  // An unreadable batch holds nothing now, but took as long as the largest.
  return messages.some(({ problem }) => problem) ? LARGEST_BATCH_BYTES : memoryOf(messages);
}
