/** One partition of the windows or health topic. It keeps no state, and commits only what InfluxDB has stored. */
import { analyzeWindow } from '@kneepoint/estimation';
import type { InfluxSink } from '@kneepoint/influx';
import {
  encodeDeadLetter,
  encodeHealth,
  type Assignment,
  type KeyedValue,
  type Message,
  type PartitionWorker,
} from '@kneepoint/kafka';
import { StageMeter, type Logger } from '@kneepoint/runtime';
import { parseStageHealth, parseSummary, type StageHealth, type WindowSummary } from '@kneepoint/windows';

/** Few enough that modelling them does not hold up a heartbeat. */
const MESSAGES_A_WRITE = 200;

interface Shared {
  log: Logger;
  totals: { windows: number; unreadable: number; unerased: number };
  /** Waits out an outage, until the signal aborts. */
  store: (write: (sink: InfluxSink) => Promise<void>, signal: AbortSignal) => Promise<void>;
}

type Unreadable = { problem: string; fromLaterRelease?: boolean };

export function createWorker(assignment: Assignment, { log, totals, store }: Shared): PartitionWorker {
  const { writer } = assignment;
  const meter = new StageMeter('predictor', assignment.partition);

  const readable = async <Value extends object>(
    messages: Message[],
    parse: (text: string) => Value | Unreadable,
  ): Promise<[Value, Message][]> => {
    const deadLetters: KeyedValue[] = [];
    const values = messages.flatMap((message): [Value, Message][] => {
      const parsed = parse(message.value);
      if (!('problem' in parsed)) return [[parsed, message]];
      // Skipping would lose a sound window for good; stopping leaves it for the upgraded predictor.
      if (parsed.fromLaterRelease) throw new Error(`${message.place()} is ${parsed.problem}; upgrade the predictor`);
      log.warn('Sent a message to the dead-letter topic', {
        source: message.place(),
        reason: parsed.problem,
        count: ++totals.unreadable,
      });
      deadLetters.push(encodeDeadLetter(message.key, message.value, message.place(), parsed.problem));
      return [];
    });
    await writer.write('dead-letter', deadLetters);
    meter.rejected += deadLetters.length;
    return values;
  };

  const handlePart = async (messages: Message[]): Promise<void> => {
    if (assignment.topic === 'health') {
      const reports = await readable<StageHealth>(messages, parseStageHealth);
      await store((sink) => sink.writeHealth(reports.map(([report]) => report)), assignment.signal);
      return;
    }
    const summaries = await readable<WindowSummary>(messages, parseSummary);
    // InfluxDB merges what is written to one point, so only a window's last summary is, and onto a clean slate.
    const latest = new Map(summaries.map(([summary]) => [JSON.stringify([summary.system, summary.end]), summary]));
    const replaced = summaries.flatMap(([summary, { headers }]) => (headers?.replaces ? [summary] : []));
    const windows = [...latest.values()].map(analyzeWindow);
    await store(async (sink) => {
      const refusal = await sink.erase(replaced);
      if (refusal && totals.unerased++ === 0)
        log.warn('Cannot erase provisional points, so a few may outlive their window', { cause: refusal });
      await sink.write(windows);
    }, assignment.signal);
    totals.windows += windows.length;
    meter.handled += windows.length;
  };

  return {
    async handle(messages, lag) {
      for (let first = 0; first < messages.length; first += MESSAGES_A_WRITE) {
        const part = messages.slice(first, first + MESSAGES_A_WRITE);
        await handlePart(part);
        await assignment.commit(BigInt(part.at(-1)?.offset ?? 0) + 1n);
      }
      meter.lag = lag;
    },
    async tick() {
      const health = assignment.topic === 'windows' && meter.take();
      if (health) await writer.write('health', [encodeHealth(health)]);
    },
  };
}
