/** Each decoder gives nothing if the content is over `largest` bytes, and throws if it is damaged. */
export { decompressLz4 } from './lz4';
export { decompressSnappy } from './snappy';
export { isTooLarge } from './too-large';
export { decompressZstd, isZstd } from './zstd';

/** The most that is held of one record of a file, or of one batch of Kafka's messages. */
export const LARGEST_RECORD_MEGABYTES = 64;
