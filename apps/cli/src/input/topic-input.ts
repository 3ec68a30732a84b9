/** Kafka's topics as an archive for `replay`. */
import type { ImportLog } from '@kneepoint/formats';
import { KafkaConnection, decodeEvents, readTimeRange, type KafkaSettings, type Message } from '@kneepoint/kafka';
import type { Servers } from '@kneepoint/model';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { parseSummary, type WindowSummary } from '@kneepoint/windows';

/** Times are in seconds. */
export interface TopicRange extends KafkaSettings {
  since: number | undefined;
  until: number | undefined;
}

async function* messagesOf(topic: 'events' | 'windows', range: TopicRange): AsyncGenerator<Message[]> {
  const [since, until] = [range.since, range.until].map((seconds) => seconds && 1000 * seconds);
  let count = 0;
  for await (const messages of readTimeRange(await KafkaConnection.create(range), topic, { since, until })) {
    count += messages.length;
    yield messages;
  }
  if (count === 0) throw new InputError(`${range.prefix}.${topic}: has no messages in that range of time`);
}

export async function* eventsOfTopic(range: TopicRange, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  for await (const messages of messagesOf('events', range)) {
    const events = messages.flatMap((message) =>
      decodeEvents(message, (line, _, problem) => log.skip(`${message.place()} line ${line}`, problem)),
    );
    log.events += events.length;
    yield events;
  }
}

/** In order of time. A window may have been sent more than once, and its last summary is the one that stands. */
export async function summariesOfTopic(
  range: TopicRange,
  servers: ReadonlyMap<string, Servers> | undefined,
  log: ImportLog,
): Promise<WindowSummary[]> {
  const latest = new Map<string, WindowSummary>();
  for await (const messages of messagesOf('windows', range)) {
    for (const message of messages) {
      const summary = message.unreadable ?? parseSummary(message.value);
      if ('problem' in summary) log.skip(message.place(), summary.problem);
      else latest.set(JSON.stringify([summary.system, summary.end]), summary);
    }
  }
  log.events += latest.size;
  for (const { stations } of latest.values()) {
    for (const station of stations) station.declaredServers = servers?.get(station.name) ?? station.declaredServers;
  }
  return [...latest.values()].sort((left, right) => left.end - right.end);
}
