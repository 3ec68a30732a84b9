/**
 * State that belongs with a consumer's offset. It is written to a compacted topic, and a pointer to it is committed
 * as the offset's metadata, so that the two take effect together or not at all.
 */
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import * as z from 'zod';
import type { KafkaConnection } from './connection';
import { FrameReader, chunksOf } from './frames';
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
    const count = Math.ceil(packed.length / CHUNK_BYTES);
    return this.writeChunks(
      Array.from({ length: count }, (_, index) => packed.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES)),
    );
  }

  /** For state that is bytes already. It is sent as it is given, so no copy of the whole is made. */
  writeFrames(frames: Iterable<Buffer>): Promise<Checkpoint> {
    return this.writeChunks(chunksOf(frames, CHUNK_BYTES));
  }

  /** Nothing if it is no longer there whole. */
  async read(checkpoint: Checkpoint): Promise<unknown[] | undefined> {
    const chunks: Buffer[] = [];
    if (!(await this.readChunks(checkpoint, (chunk) => chunks.push(chunk)))) return undefined;
    const text = await promisify(gunzip)(Buffer.concat(chunks));
    const records: unknown[] = [];
    let start = 0;
    for (let end = text.indexOf(LINE_FEED); end >= 0; end = text.indexOf(LINE_FEED, start)) {
      records.push(JSON.parse(text.toString('utf8', start, end)));
      start = end + 1;
    }
    return records;
  }

  /** The same, for what `writeFrames` wrote. */
  async readFrames(checkpoint: Checkpoint): Promise<Buffer[] | undefined> {
    const reader = new FrameReader();
    return (await this.readChunks(checkpoint, (chunk) => reader.add(chunk))) ? reader.frames : undefined;
  }

  private async writeChunks(chunks: Iterable<Buffer>): Promise<Checkpoint> {
    const checkpoint = { id: randomUUID(), chunks: 0, partition: 0, from: '', to: '' };
    for (const value of chunks) {
      const message = { key: keyOf(checkpoint, checkpoint.chunks++), value, partition: checkpoint.partition };
      const [stored] = await this.writer.write('checkpoints', [message], { compress: false });
      checkpoint.from ||= stored?.baseOffset ?? '0';
      checkpoint.to = String(BigInt(stored?.baseOffset ?? 0) + 1n);
    }
    return checkpoint;
  }

  /** Gives them in order, and says whether all were there. */
  private async readChunks(checkpoint: Checkpoint, take: (chunk: Buffer) => void): Promise<boolean> {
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
      return false;

    let taken = 0;
    for await (const { messages } of readRanges(this.connection, 'checkpoints', [range])) {
      for (const { key, value } of messages) {
        if (!value || key?.toString() !== keyOf(checkpoint, taken)) continue;
        take(value);
        taken++;
      }
    }
    return taken === checkpoint.chunks;
  }

  async delete(checkpoint: Checkpoint): Promise<void> {
    await this.writer.write(
      'checkpoints',
      keysOf(checkpoint).map((key) => ({ key, value: null, partition: checkpoint.partition })),
    );
  }
}

function keyOf({ id }: Checkpoint, index: number): string {
  return `${id}/${index}`;
}

function keysOf(checkpoint: Checkpoint): string[] {
  return Array.from({ length: checkpoint.chunks }, (_, index) => keyOf(checkpoint, index));
}
