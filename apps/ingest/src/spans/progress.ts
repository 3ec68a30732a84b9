/**
 * What is committed with each partition of the span topic, a few times a second. It is how the members of a group
 * learn of each other, and Kafka takes it only from the partition's present owner.
 */
import { CheckpointStore, type Bounds, type Committed } from '@kneepoint/kafka';
import * as z from 'zod';
import type { Stamp } from './exchange';
import { HASHINGS } from './hashing';

/** Made once for a group, by whoever has the first partition, and then copied by all. */
const agreementSchema = z.object({
  /** Tells this group's messages from those of an earlier one of the same name. */
  id: z.string(),
  hashing: z.enum(HASHINGS),
  /** What was committed when one process read the whole topic: its checkpoint, if that is of use, and its last window. */
  inherited: CheckpointStore.pointerSchema.optional(),
  sentUntil: z.number().optional(),
});

const progressSchema = z.object({
  /** Of the agreement and the settings. Progress under others counts for nothing. */
  tag: z.string(),
  /** The offset that has been read up to. The committed one is the checkpoint's, which is earlier. */
  position: z.string().regex(/^\d+$/),
  read: z.number(),
  assembled: z.number(),
  settled: z.number(),
  /** The time that an idle partition may take from this one. */
  vouched: z.number(),
  /** `quiet` if no spans are coming, and the open traces have been passed on as they stand. */
  state: z.enum(['behind', 'flowing', 'quiet']),
});

const entrySchema = z.object({
  agreement: agreementSchema.optional(),
  /** Before there is an agreement: the hashing that this partition's spans suggest. */
  vote: z.enum(HASHINGS).optional(),
  checkpoint: CheckpointStore.pointerSchema.optional(),
  progress: progressSchema.optional(),
});

export type Agreement = z.infer<typeof agreementSchema>;
export type Progress = z.infer<typeof progressSchema>;
export type Entry = z.infer<typeof entrySchema>;

export function entryOf(committed: Committed | undefined): Entry {
  try {
    return entrySchema.parse(JSON.parse(committed?.metadata ?? '{}'));
  } catch {
    return {};
  }
}

export interface GroupProgress extends Stamp {
  vouched: number;
  /** The time of the partition that is furthest on. */
  newest: number;
  isBehind: boolean;
  hasReadAll: boolean;
  isQuiet: boolean;
}

/** Both lists are in order of partition. One that has yet to report holds back all the rest. */
export function progressOfGroup(partitions: (Progress | undefined)[], bounds: readonly Bounds[]): GroupProgress {
  const times = (name: keyof Stamp | 'vouched'): number[] => partitions.map((progress) => progress?.[name] ?? 0);
  // What a dead member last said stands until another takes over, though spans may have come since.
  const hasReadAll = bounds.every(({ high }, partition) => BigInt(partitions[partition]?.position ?? -1) >= high);
  return {
    read: Math.min(...times('read')),
    assembled: Math.min(...times('assembled')),
    settled: Math.min(...times('settled')),
    vouched: Math.max(...times('vouched')),
    newest: Math.max(...times('read')),
    isBehind: partitions.some((progress) => !progress || progress.state === 'behind'),
    hasReadAll,
    isQuiet: hasReadAll && partitions.every((progress) => progress?.state === 'quiet'),
  };
}
