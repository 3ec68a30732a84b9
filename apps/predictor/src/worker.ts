/** One partition of the windows or health topic. It commits only what every sink has. */
import { PackedHistories, SavedFleet, type SavingPace } from '@kneepoint/history-store';
import { keyOfWindow } from '@kneepoint/influx';
import {
  CheckpointStore,
  encodeDeadLetter,
  encodeHealth,
  type Assignment,
  type KafkaConnection,
  type KeyedValue,
  type Message,
  type PartitionWorker,
} from '@kneepoint/kafka';
import { Pipeline } from '@kneepoint/pipeline';
import type { PrometheusExporter } from '@kneepoint/prometheus';
import { windowIn } from '@kneepoint/sources';
import { StageMeter, type Logger } from '@kneepoint/stage-support';
import type { TrackingOptions } from '@kneepoint/tracking';
import { parseStageHealth, parseSummary, type StageHealth, type WindowSummary } from '@kneepoint/windows';
import type { PatientInflux } from './patient-influx';
import { createPause } from './pauses';

/** They make about as many lines as one request to InfluxDB takes. */
const MESSAGES_A_WRITE = 75;

interface Shared {
  log: Logger;
  connection: KafkaConnection;
  planning: TrackingOptions;
  pace: SavingPace;
  influx: PatientInflux | undefined;
  prometheus: PrometheusExporter | undefined;
  totals: { windows: number; unreadable: number };
}

type Unreadable = { problem: string; fromLaterRelease?: boolean };

export async function createWorker(assignment: Assignment, shared: Shared): Promise<PartitionWorker> {
  const { log, totals, influx } = shared;
  const { writer, topic, partition, signal } = assignment;
  const served = shared.prometheus?.open(signal);
  const points = influx?.sink(signal);
  const sinks = [served, points].filter((sink) => sink !== undefined);
  const packed = new PackedHistories();
  const pipeline = new Pipeline(sinks, shared.planning, packed);
  const histories = new SavedFleet(
    assignment,
    new CheckpointStore(shared.connection, writer),
    packed,
    shared.pace,
    served,
  );
  const pause = createPause();
  if (topic === 'windows') shared.pace.share(signal);
  if (topic === 'windows' && !(await histories.restore()))
    log.warn('No saved history; trends and demand curves start afresh', { partition });
  const meter = new StageMeter('predictor', assignment.partition);

  const forEachReadable = async <Value extends object>(
    messages: Message[],
    parse: (text: string) => Value | Unreadable,
    take: (value: Value, message: Message) => unknown,
  ): Promise<void> => {
    const deadLetters: KeyedValue[] = [];
    for (const message of messages) {
      const parsed: Value | Unreadable = message.unreadable ?? parse(message.value);
      if (!('problem' in parsed)) {
        await take(parsed, message);
        continue;
      }
      // Skipping would lose a sound window for good; stopping leaves it for the upgraded predictor.
      if (parsed.fromLaterRelease) throw new Error(`${message.place()} is ${parsed.problem}; upgrade the predictor`);
      log.warn('Sent a message to the dead-letter topic', {
        source: message.place(),
        reason: parsed.problem,
        count: ++totals.unreadable,
      });
      deadLetters.push(encodeDeadLetter(message.key, message.value, message.place(), parsed.problem));
    }
    await writer.write('dead-letter', deadLetters);
    meter.rejected += deadLetters.length;
  };

  const handleHealth = async (messages: Message[]): Promise<void> => {
    const reports: StageHealth[] = [];
    await forEachReadable<StageHealth>(messages, parseStageHealth, (report) => reports.push(report));
    served?.writeHealth(reports);
    await influx?.writeHealth(reports, signal);
  };

  // One at a time, so that nothing but its lines outlives a window. Collecting what does would double the cost.
  const handleWindows = async (messages: Message[]): Promise<void> => {
    histories.hold();
    const stored = new Set<string>();
    await forEachReadable<WindowSummary>(messages, parseSummary, async (summary, message) => {
      const { windows } = await pipeline.push({ windows: [windowIn(message, summary)] });
      if (windows.length > 0) stored.add(keyOfWindow(summary));
      await pause();
    });
    await points?.flush();
    totals.windows += stored.size;
    meter.handled += stored.size;
  };

  return {
    async handle(messages, lag) {
      for (let first = 0; first < messages.length; first += MESSAGES_A_WRITE) {
        const part = messages.slice(first, first + MESSAGES_A_WRITE);
        await (topic === 'health' ? handleHealth(part) : handleWindows(part));
        const offset = BigInt(part.at(-1)?.offset ?? 0) + 1n;
        if (topic === 'health') await assignment.commit(offset);
        else histories.storedUntil(offset);
        await histories.save();
      }
      meter.lag = lag;
    },
    close: () => histories.save({ isLast: true }),
    async tick() {
      await histories.save();
      const health = assignment.topic === 'windows' && meter.take();
      if (health) await writer.write('health', [encodeHealth(health)]);
    },
  };
}
