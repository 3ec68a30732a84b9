/**
 * Reading somebody else's topic as a group whose members work together. They pass work to each other through topics of
 * the group's own, and learn how far the others have got from what those commit.
 */
import type { PartitionAssigner } from 'kafkajs';
import type { ExchangeTopic, KafkaConnection } from './connection';
import { runMembership, type GroupOptions } from './consume';
import { MissingTopicError } from './failures';
import { fetchBounds, fetchCommitted, type Bounds, type Committed } from './offsets';
import { shareOut, type Task } from './share-out';
import type { Claim, Commit, MemberWorker } from './workers';

/** What one member is given. Topics go by their full names. */
export interface Concert {
  claims: Claim[];
  /** They take effect together. */
  commit(commits: Commit[]): Promise<void>;
  bounds(topicName: string): Promise<Bounds[]>;
  /** By any member, as of now. */
  committed(topicName: string): Promise<Map<number, Committed>>;
}

export interface ConcertOptions extends GroupOptions {
  /** It has no prefix, and is never created. */
  topic: string;
  /** If they are missing, they are created with as many partitions as `topic`. */
  exchanges: ExchangeTopic[];
  /** Every partition of those topics, in the sets that must stay together. */
  tasks(partitionsOf: (topicName: string) => number): Task[];
  createWorker(concert: Concert): Promise<MemberWorker>;
}

/** Runs until the signal aborts, and rejects on any failure. */
export async function consumeInConcert(connection: KafkaConnection, options: ConcertOptions): Promise<void> {
  const { topic, exchanges } = options;
  const partitions = await connection.withAdmin(async (admin) => {
    const exists = (await admin.listTopics()).includes(topic);
    return exists ? (await fetchBounds(admin, topic)).length : undefined;
  });
  if (partitions === undefined) throw new MissingTopicError(topic);
  await connection.ensureTopics(exchanges, partitions);

  let admin = connection.client.admin();
  const groupId = connection.nameOf(options.group);
  const bounds: Concert['bounds'] = (topicName) => fetchBounds(admin, topicName);
  const committed: Concert['committed'] = async (topicName) => {
    const byTopic = await fetchCommitted(admin, groupId, [topicName]);
    return byTopic.get(topicName) ?? new Map<number, Committed>();
  };
  try {
    await runMembership(connection, options.writes, {
      ...options,
      topics: [topic, ...exchanges.map((exchange) => connection.nameOf(exchange))],
      readsAhead: true,
      assigner: byWeight(connection, options),
      async createWorker(claims, commit) {
        // A client remembers a topic's partitions, and new ones are one cause of a rebalance.
        await admin.disconnect();
        admin = connection.client.admin();
        await admin.connect();
        return options.createWorker({ claims, commit, bounds, committed });
      },
    });
  } finally {
    await admin.disconnect();
  }
}

function byWeight({ library }: KafkaConnection, options: ConcertOptions): PartitionAssigner {
  return (configuration) => ({
    ...library.PartitionAssigners.roundRobin(configuration),
    name: 'ByWeight',
    assign({ members }) {
      const tasks = options.tasks((topicName) => configuration.cluster.findTopicPartitionMetadata(topicName).length);
      const memberIds = members.map(({ memberId }) => memberId).sort();
      const shares = shareOut(tasks, memberIds.length);
      const assignments = memberIds.map((memberId, index) => {
        const byTopic = new Map<string, number[]>();
        for (const { topicName, partition } of shares[index] ?? [])
          byTopic.set(topicName, [...(byTopic.get(topicName) ?? []), partition]);
        const share = { version: 0, assignment: Object.fromEntries(byTopic), userData: Buffer.alloc(0) };
        return { memberId, memberAssignment: library.AssignerProtocol.MemberAssignment.encode(share) };
      });
      return Promise.resolve(assignments);
    },
  });
}
