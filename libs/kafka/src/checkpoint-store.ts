/**
 * State that belongs with a consumer's offset. It is written to a compacted topic, and a pointer to it is committed
 * as the offset's metadata, so that the two take effect together or not at all.
 */
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import * as z from 'zod';
import type { KafkaConnection } from './connection';
import { readRanges } from './read-range';
import type { TopicWriter } from './topic-writer';

const CHUNK_BYTES = 400_000;
const LINE_FEED = 10;

const pointerSchema = z.object({
  id: z.string(),
  chunks: z.int(),
  partition: z.int(),
  from: z.string(),
  to: z.string(),
});

/** Where one is stored. */
export type Checkpoint = z.infer<typeof pointerSchema>;

export class CheckpointStore {
  static readonly pointerSchema = pointerSchema;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly writer: TopicWriter,
  ) {}

  static parse(metadata: string | null): Checkpoint | undefined {
    try {
      return pointerSchema.parse(JSON.parse(metadata ?? ''));
    } catch {
      return undefined;
    }
  }

  /** Each record is kept as a line of JSON, so that no one string has to hold them all. */
  async write(records: Iterable<unknown>): Promise<Checkpoint> {
    const lines = Array.from(records, (record) => Buffer.from(`${JSON.stringify(record)}\n`));
    const packed = await promisify(gzip)(Buffer.concat(lines), { level: 1 });
    const checkpoint = {
      id: randomUUID(),
      chunks: Math.ceil(packed.length / CHUNK_BYTES),
      partition: 0,
      from: '',
      to: '',
    };
    for (const [index, key] of keysOf(checkpoint).entries()) {
      const value = packed.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
      const [stored] = await this.writer.write('checkpoints', [{ key, value, partition: checkpoint.partition }], {
        compress: false,
      });
      checkpoint.from ||= stored?.baseOffset ?? '0';
      checkpoint.to = String(BigInt(stored?.baseOffset ?? 0) + 1n);
    }
    return checkpoint;
  }

  /** Nothing if it is no longer there whole. */
  async read(checkpoint: Checkpoint): Promise<unknown[] | undefined> {
    const { partition } = checkpoint;
    const range = { partition, from: BigInt(checkpoint.from), to: BigInt(checkpoint.to) };
    const bounds = await this.connection.withAdmin((admin) =>
      admin.fetchTopicOffsets(this.connection.nameOf('checkpoints')),
    );
    if (
      !bounds.some(
        (each) => each.partition === partition && BigInt(each.low) <= range.from && BigInt(each.high) >= range.to,
      )
    )
      return undefined;

    const found = new Map<string | undefined, Buffer | null>();
    for await (const { messages } of readRanges(this.connection, 'checkpoints', [range])) {
      for (const { key, value } of messages) found.set(key?.toString(), value);
    }
    const chunks = keysOf(checkpoint).flatMap((key) => found.get(key) ?? []);
    if (chunks.length < checkpoint.chunks) return undefined;
    const text = await promisify(gunzip)(Buffer.concat(chunks));
    const records: unknown[] = [];
    for (let start = 0, end; (end = text.indexOf(LINE_FEED, start)) >= 0; start = end + 1)
      records.push(JSON.parse(text.toString('utf8', start, end)));
    return records;
  }

  async delete(checkpoint: Checkpoint): Promise<void> {
    await this.writer.write(
      'checkpoints',
      keysOf(checkpoint).map((key) => ({ key, value: null, partition: checkpoint.partition })),
    );
  }
}

function keysOf({ id, chunks }: Checkpoint): string[] {
  return Array.from({ length: chunks }, (_, index) => `${id}/${index}`);
}
