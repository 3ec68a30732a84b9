import { buf } from 'crc-32/crc32c.js';

/** A batch's CRC-32C. The build puts this in the place of kafkajs's, which takes one byte at a time. */
export function checksum(bytes: Buffer): number {
  return buf(bytes) >>> 0;
}
