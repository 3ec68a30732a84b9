import { messageOf } from '@kneepoint/wording';
import type { Admin, Kafka, SASLOptions } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectionOptions } from 'node:tls';
import { isTransient } from './failures';
import { loadLibrary, type Library } from './library';

const TOPIC_WAIT_ATTEMPTS = 10;
const TOPIC_WAIT_MILLISECONDS = 300;

const TOPIC_SETTINGS = {
  events: {},
  windows: {},
  'dead-letter': {},
  health: { 'retention.ms': '86400000' },
  // A superseded checkpoint lingers a little, since another process may be loading it.
  checkpoints: {
    'cleanup.policy': 'compact',
    'min.compaction.lag.ms': '600000',
    'segment.ms': '3600000',
    'delete.retention.ms': '3600000',
  },
};

/** A piece of a window is of use only for seconds. */
const PIECE_SETTINGS = { 'retention.ms': '600000', 'segment.ms': '600000' };

/** A topic through which the members of one group pass work to each other. */
export type ExchangeTopic = `${string}.by-${string}`;

export type TopicName = keyof typeof TOPIC_SETTINGS | ExchangeTopic;

export interface KafkaSettings {
  /** Each as host:port. */
  brokers: string[];
  /** Of topics and consumer groups. */
  prefix: string;
  /** Of the events and windows topics, if they have to be created; otherwise the broker's default. */
  partitions?: number | undefined;
  tls?: ConnectionOptions | undefined;
  sasl?: { mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512'; username: string; password: string } | undefined;
}

export class KafkaConnection {
  readonly client: Kafka;

  /** It connects only when first used. */
  static async create(settings: KafkaSettings): Promise<KafkaConnection> {
    return new KafkaConnection(await loadLibrary(), settings);
  }

  private constructor(
    readonly library: Library,
    private readonly settings: KafkaSettings,
  ) {
    this.client = new library.Kafka({
      clientId: settings.prefix,
      brokers: settings.brokers,
      ssl: settings.tls,
      sasl: settings.sasl as SASLOptions | undefined,
      connectionTimeout: 5000,
      // Few, because callers wait out an outage themselves, and can be stopped while they do.
      retry: { retries: 3, initialRetryTime: 200, maxRetryTime: 2000, factor: 0.2, multiplier: 2 },
      // It logs every retry as an error. What does not heal is thrown, or reported as a crash.
      logLevel: library.logLevel.NOTHING,
    });
  }

  /** A topic's or a consumer group's full name. */
  nameOf(name: string): string {
    return `${this.settings.prefix}.${name}`;
  }

  /** Creates whichever are missing, and waits until they can be used. */
  async ensureTopics(names: readonly TopicName[], partitions?: number): Promise<void> {
    await this.withAdmin(async (admin) => {
      const existing = await admin.listTopics();
      const topics = names
        .filter((name) => !existing.includes(this.nameOf(name)))
        .map((name) => ({
          topic: this.nameOf(name),
          numPartitions: (name === 'events' || name === 'windows' ? this.settings.partitions : partitions) ?? -1,
          configEntries: Object.entries(settingsOf(name)).map(([setting, value]) => ({ name: setting, value })),
        }));
      // kafkajs' own wait gives up when KRaft answers "unknown topic", as it does just after creating one.
      for (const topic of topics) await admin.createTopics({ topics: [topic], waitForLeaders: false });
      for (const name of names) await awaitLeaders(admin, this.nameOf(name));
    });
  }

  async withAdmin<Result>(action: (admin: Admin) => Promise<Result>): Promise<Result> {
    const admin = this.client.admin();
    try {
      await admin.connect();
      return await action(admin);
    } catch (error) {
      throw new Error(`Cannot use Kafka at ${this.settings.brokers.join(',')}: ${messageOf(error)}`, { cause: error });
    } finally {
      await admin.disconnect();
    }
  }
}

function settingsOf(name: TopicName): Record<string, string> {
  const byName: Partial<Record<TopicName, Record<string, string>>> = TOPIC_SETTINGS;
  return name.endsWith('.by-piece') ? PIECE_SETTINGS : (byName[name] ?? {});
}

async function awaitLeaders(admin: Admin, topic: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await admin.fetchTopicOffsets(topic);
      return;
    } catch (error) {
      if (attempt === TOPIC_WAIT_ATTEMPTS || !isTransient(error)) throw error;
      await sleep(TOPIC_WAIT_MILLISECONDS);
    }
  }
}
