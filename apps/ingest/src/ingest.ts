import {
  KafkaConnection,
  TopicWriter,
  consume,
  decodeEvents,
  encodeSummary,
  type KafkaSettings,
  type Message,
} from '@kneepoint/kafka';
import { counted, quote, type TraceEvent } from '@kneepoint/trace';
import { Windower, describeSkipped, type WindowOptions, type WindowSummary } from '@kneepoint/windows';

/** After this many, malformed records are logged only when their count reaches a power of two. */
const MALFORMED_LOGGED_IN_FULL = 20;

export interface IngestOptions extends KafkaSettings {
  windows: Partial<WindowOptions>;
  signal: AbortSignal;
  log(message: string): void;
}

/**
 * Events topic to windows topic, until the signal aborts. Open windows live only in memory, so after a restart or
 * rebalance a partition is read again from its beginning, and only the windows not yet sent are sent.
 */
export async function runIngest(options: IngestOptions): Promise<void> {
  const connection = new KafkaConnection(options);
  const writer = await TopicWriter.open(connection, connection.windowsTopic);
  const ingest = new Ingest(options);
  try {
    await consume(connection, {
      ...options,
      topic: connection.eventsTopic,
      group: connection.groupOf('ingest'),
      rebuildState: true,
      createHandler(partition) {
        const windower = new Windower(options.windows);
        return async (messages, heartbeat) => {
          for (const message of messages) {
            await writer.write(ingest.read(message, partition, windower).map(encodeSummary));
            await heartbeat();
          }
        };
      },
    });
  } finally {
    await writer.close();
    options.log(ingest.describeTotals());
  }
}

class Ingest {
  private readonly totals = { events: 0, malformed: 0, windows: 0 };
  private readonly partitionOf = new Map<string, number | 'several'>();

  constructor(private readonly options: IngestOptions) {}

  /** Returns the windows that this message closes for the first time. */
  read({ key, value, place, isRepeat }: Message, partition: number, windower: Windower): WindowSummary[] {
    const events: TraceEvent[] = [];
    for (const { line, parsed } of decodeEvents(key, value)) {
      if ('problem' in parsed) {
        windower.countMalformed(key);
        if (!isRepeat) this.reportMalformed(`${place} line ${line}`, parsed.problem);
      } else {
        this.checkPartition(parsed.system, partition);
        events.push(parsed);
      }
    }
    const closed = windower.add(events);
    if (isRepeat) return [];

    this.totals.events += events.length;
    this.totals.windows += closed.length;
    for (const { system, end, skipped } of closed) {
      for (const sentence of describeSkipped(skipped))
        this.options.log(`${quote(system)}, window to ${end}: ${sentence}`);
    }
    return closed;
  }

  describeTotals(): string {
    const { events, malformed, windows } = this.totals;
    return `Read ${counted(events, 'event')} and ${counted(malformed, 'malformed record')}; sent ${counted(windows, 'window')}.`;
  }

  private reportMalformed(place: string, problem: string): void {
    const count = ++this.totals.malformed;
    if (count > MALFORMED_LOGGED_IN_FULL && !Number.isInteger(Math.log2(count))) return;
    this.options.log(`Skipped ${place}: ${problem} (${count} so far).`);
  }

  private checkPartition(system: string, partition: number): void {
    const known = this.partitionOf.get(system);
    if (known === partition || known === 'several') return;
    this.partitionOf.set(system, known === undefined ? partition : 'several');
    if (known === undefined) return;
    this.options.log(
      `${quote(system)} is in partitions ${known} and ${partition}, so its windows each hold only part of its load ` +
        'and its figures are wrong. Producers must key messages by system.',
    );
  }
}
