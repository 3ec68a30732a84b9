/** kafkajs reads only gzip by itself. These decoders are plain JavaScript, so nothing has to be compiled to install. */
import { decompress as decompressZstd } from 'fzstd';
import kafkajs from 'kafkajs';
import snappyCodec from 'kafkajs-snappy';
import { decompress as decompressLz4 } from 'lz4js';

function decoder(decompress: (bytes: Uint8Array) => Uint8Array): () => object {
  return () => ({ decompress: (bytes: Buffer) => Buffer.from(decompress(bytes)) });
}

export function registerCodecs(): void {
  // Node cannot see this among a CommonJS module's named exports.
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  CompressionCodecs[CompressionTypes.Snappy] = snappyCodec;
  CompressionCodecs[CompressionTypes.LZ4] = decoder(decompressLz4);
  CompressionCodecs[CompressionTypes.ZSTD] = decoder(decompressZstd);
}
