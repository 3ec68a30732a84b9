/** Reading as a consumer group, each partition on its own. */
import type { KafkaConnection, KafkaSettings, TopicName } from './connection';
import { Membership, type MembershipOptions } from './membership';
import { TopicWriter } from './topic-writer';
import { nameOfPlace, type Assignment, type Claim, type MemberWorker, type PartitionWorker } from './workers';

/** What a user may set of a stage that consumes. */
export interface ConsumerSettings extends KafkaSettings {
  /** After the prefix; the stage's name by default. A new name reads the topic again from its beginning. */
  group?: string | undefined;
  /** In seconds: how long a killed process keeps its partitions from the others. */
  sessionTimeout: number;
}

export interface GroupOptions extends Pick<MembershipOptions, 'group' | 'sessionTimeout' | 'signal' | 'onAssigned'> {
  /** The other topics that its workers write to. */
  writes: TopicName[];
}

export interface ConsumeOptions extends GroupOptions {
  topics: TopicName[];
  createWorker(assignment: Assignment): Promise<PartitionWorker>;
}

/** Runs until the signal aborts, and rejects on any failure. A new group starts at the topics' beginning. */
export function consume(connection: KafkaConnection, options: ConsumeOptions): Promise<void> {
  const createWorker = async (claims: Claim[]): Promise<MemberWorker> => {
    const workers = new Map<string, PartitionWorker>();
    for (const topic of options.topics) {
      const ofTopic = claims.filter(({ topicName }) => topicName === connection.nameOf(topic));
      const created = ofTopic.map(async (claim) => {
        const worker = await options.createWorker({ ...claim, topic });
        return [nameOfPlace(claim), worker] as const;
      });
      for (const [name, worker] of await Promise.all(created)) workers.set(name, worker);
    }
    return {
      handle: async (place, messages, lag) => workers.get(nameOfPlace(place))?.handle(messages, lag),
      reach: () => undefined,
      async tick() {
        for (const worker of workers.values()) await worker.tick?.();
      },
      async close() {
        for (const worker of workers.values()) await worker.close?.();
      },
    };
  };
  const topics = options.topics.map((topic) => connection.nameOf(topic));
  return runMembership(connection, [...options.topics, ...options.writes], { ...options, topics, createWorker });
}

export async function runMembership(
  connection: KafkaConnection,
  ownTopics: TopicName[],
  options: MembershipOptions,
): Promise<void> {
  const writer = await TopicWriter.open(connection, ownTopics);
  try {
    await new Membership(connection, writer, options).run();
  } finally {
    await writer.close();
  }
}
