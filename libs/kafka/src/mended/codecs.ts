/** kafkajs reads only gzip, and without limit. The other decoders are Node's or plain JavaScript, so nothing is compiled. */
import {
  LARGEST_RECORD_MEGABYTES,
  decompressLz4,
  decompressSnappy,
  decompressZstd,
  isTooLarge,
} from '@kneepoint/compression';
import { messageOf } from '@kneepoint/wording';
import kafkajs from 'kafkajs';
import { promisify } from 'node:util';
import { unzip } from 'node:zlib';

export const LARGEST_BATCH_BYTES = LARGEST_RECORD_MEGABYTES * 2 ** 20;

/** Reading it again would fail alike. The message is what is wrong with the batch. */
export class UnreadableBatchError extends Error {}

type Decompress = (bytes: Buffer, largest: number) => Buffer | undefined | Promise<Buffer | undefined>;

export function installCodecs(): void {
  const { CompressionCodecs: codecs, CompressionTypes: types } = kafkajs;
  const gzip = codecs[types.GZIP]() as object;
  codecs[types.GZIP] = () => ({ ...gzip, ...limited('gzip', decompressGzip) });
  codecs[types.Snappy] = () => limited('snappy', decompressSnappy);
  codecs[types.LZ4] = () => limited('lz4', decompressLz4);
  codecs[types.ZSTD] = () => limited('zstd', decompressZstd);
}

function limited(name: string, decompress: Decompress): { decompress(bytes: Buffer): Promise<Buffer> } {
  return {
    async decompress(bytes) {
      let content: Buffer | undefined;
      try {
        content = await decompress(bytes, LARGEST_BATCH_BYTES);
      } catch (error) {
        throw new UnreadableBatchError(`is damaged ${name} data (${messageOf(error)})`);
      }
      if (!content) throw new UnreadableBatchError(`takes over ${LARGEST_RECORD_MEGABYTES} MB to unpack from ${name}`);
      return content;
    },
  };
}

async function decompressGzip(bytes: Buffer, largest: number): Promise<Buffer | undefined> {
  try {
    return await promisify(unzip)(bytes, { maxOutputLength: largest });
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw error;
  }
}
