/** A request's body, within a limit both as it was sent and once unpacked. */
import { decompressZstd, isTooLarge, isZstd } from '@kneepoint/compression';
import { SERVING_PROBLEMS } from '@kneepoint/wording';
import type { IncomingMessage } from 'node:http';
import { unzipSync } from 'node:zlib';
import { Refusal } from './replies';

/** So many requests of the largest size may be arriving at once. */
const LARGEST_REQUESTS_AT_ONCE = 4;

/** Each gives nothing if the content is over the limit, and throws if it is damaged. */
const UNPACKERS = new Map<string, (bytes: Buffer, limit: number) => Buffer | undefined>([
  ['identity', (bytes) => bytes],
  ['none', (bytes) => bytes],
  ['gzip', unzip],
  ['deflate', unzip],
  ['zstd', decompressZstd],
]);

export class BodyReader {
  private bytesArriving = 0;

  /** `limit` is in bytes. */
  constructor(private readonly limit: number) {}

  async read(request: IncomingMessage): Promise<Buffer> {
    const compression = request.headers['content-encoding']?.toLowerCase() || 'identity';
    const unpack = UNPACKERS.get(compression);
    if (!unpack) throw new Refusal(415, SERVING_PROBLEMS.unknownCompression(compression));
    const sent = await this.receive(request);
    if (sent.length === 0) return sent;
    let bytes: Buffer | undefined;
    try {
      bytes = unpack(sent, this.limit);
    } catch {
      throw new Refusal(400, SERVING_PROBLEMS.damagedBody(compression));
    }
    if (!bytes) throw this.tooLarge();
    // The reader of messages would unpack this too, under a limit of its own.
    if (isZstd(bytes)) throw new Refusal(400, SERVING_PROBLEMS.undeclaredCompression());
    return bytes;
  }

  private async receive(request: IncomingMessage): Promise<Buffer> {
    if (Number(request.headers['content-length']) > this.limit) throw this.tooLarge();
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        this.bytesArriving += chunk.length;
        if (size > this.limit) throw this.tooLarge();
        if (this.bytesArriving > LARGEST_REQUESTS_AT_ONCE * this.limit) throw new Refusal(503, SERVING_PROBLEMS.busy());
        chunks.push(chunk);
      }
    } finally {
      this.bytesArriving -= size;
    }
    return Buffer.concat(chunks);
  }

  private tooLarge(): Refusal {
    return new Refusal(413, SERVING_PROBLEMS.requestTooLarge(this.limit));
  }
}

function unzip(bytes: Buffer, limit: number): Buffer | undefined {
  try {
    return unzipSync(bytes, { maxOutputLength: Math.ceil(limit) });
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw error;
  }
}
