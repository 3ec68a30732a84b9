import type { Admin } from 'kafkajs';

/** The offsets of a partition's first message, and after its last. */
export interface Bounds {
  low: bigint;
  high: bigint;
}

/** The offset of the next message to read, and what was committed with it. */
export interface Committed {
  offset: bigint;
  metadata: string | null;
}

/** In order of partition. */
export async function fetchBounds(admin: Admin, topic: string): Promise<Bounds[]> {
  const offsets = await admin.fetchTopicOffsets(topic);
  offsets.sort((left, right) => left.partition - right.partition);
  return offsets.map(({ low, high }) => ({ low: BigInt(low), high: BigInt(high) }));
}

/** By topic, and then by partition. */
export async function fetchCommitted(
  admin: Admin,
  groupId: string,
  topics: string[],
): Promise<Map<string, Map<number, Committed>>> {
  const byTopic = new Map<string, Map<number, Committed>>();
  for (const { topic, partitions } of await admin.fetchOffsets({ groupId, topics })) {
    const byPartition = new Map<number, Committed>();
    for (const { partition, offset, metadata } of partitions)
      if (offset !== '-1') byPartition.set(partition, { offset: BigInt(offset), metadata });
    byTopic.set(topic, byPartition);
  }
  return byTopic;
}
