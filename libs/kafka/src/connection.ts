import { Kafka, logLevel, type Admin } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';

const TOPIC_WAIT_ATTEMPTS = 150;
const TOPIC_WAIT_MILLISECONDS = 200;

export interface KafkaSettings {
  /** Each as host:port. */
  brokers: string[];
  /** Of topics and consumer groups. */
  prefix: string;
}

export class KafkaConnection {
  readonly client: Kafka;
  readonly eventsTopic: string;
  readonly windowsTopic: string;

  constructor(private readonly settings: KafkaSettings) {
    this.client = new Kafka({
      clientId: settings.prefix,
      brokers: settings.brokers,
      connectionTimeout: 5000,
      // Spelt out because kafkajs changes its defaults when NODE_ENV is "test".
      retry: { retries: 5, initialRetryTime: 300, maxRetryTime: 10_000, factor: 0.2, multiplier: 2 },
      // It logs every retry as an error. What does not heal is thrown, or reported as a crash.
      logLevel: logLevel.NOTHING,
    });
    this.eventsTopic = `${settings.prefix}.events`;
    this.windowsTopic = `${settings.prefix}.windows`;
  }

  groupOf(stage: string): string {
    return `${this.settings.prefix}.${stage}`;
  }

  /** Creates the topic if it is missing, with the broker's default partitions and replicas. */
  async ensureTopic(topic: string): Promise<void> {
    await this.withAdmin(async (admin) => {
      if (!(await admin.listTopics()).includes(topic)) {
        // kafkajs' own wait gives up when KRaft answers "unknown topic", as it does just after creating one.
        await admin.createTopics({ topics: [{ topic }], waitForLeaders: false });
      }
      for (let attempt = 1; ; attempt++) {
        try {
          await admin.fetchTopicOffsets(topic);
          return;
        } catch (error) {
          if (attempt === TOPIC_WAIT_ATTEMPTS) throw error;
          await sleep(TOPIC_WAIT_MILLISECONDS);
        }
      }
    });
  }

  async earliestOffset(topic: string, partition: number): Promise<bigint> {
    const offsets = await this.withAdmin((admin) => admin.fetchTopicOffsets(topic));
    return BigInt(offsets.find((each) => each.partition === partition)?.low ?? 0);
  }

  private async withAdmin<Result>(action: (admin: Admin) => Promise<Result>): Promise<Result> {
    const admin = this.client.admin();
    try {
      await admin.connect();
      return await action(admin);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      throw new Error(`Cannot use Kafka at ${this.settings.brokers.join(',')}: ${cause}`, { cause: error });
    } finally {
      await admin.disconnect();
    }
  }
}
