/** A range of one of Kafka's topics, as an archive. */
import { ImportLog, withoutHousekeeping } from '@kneepoint/formats';
import { KafkaConnection, decodeEvents, readTimeRange, type KafkaSettings, type Message } from '@kneepoint/kafka';
import type { Source, SourceBatch } from '@kneepoint/pipeline';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { parseSummary, type WindowSummary } from '@kneepoint/windows';
import { READING_PROBLEMS, finding, type Finding } from '@kneepoint/wording';
import { EventWindows, type EventArchive, type SourceOptions } from './event-windows';
import { withMetrics } from './joined-windows';
import type { SourceListener } from './listener';
import { findLoss } from './loss';
import type { EventBatch } from './read-in-order';
import { WholeTraces } from './whole-traces';

/** Times are in seconds. */
export interface TopicRange extends KafkaSettings {
  topic: 'events' | 'windows';
  since: number | undefined;
  until: number | undefined;
}

export function topicSource(range: TopicRange, options: SourceOptions, listener: SourceListener = {}): Source {
  const archive: EventArchive = { name: nameOf(range), read: (_, log) => batchesIn(range, options, log) };
  const open = (heard: SourceListener): Source =>
    range.topic === 'windows' ? new StoredWindows(range, options, heard) : new EventWindows(archive, options, heard);
  return withMetrics(open, options, listener);
}

function nameOf({ prefix, topic }: TopicRange): string {
  return `${prefix}.${topic}`;
}

async function* messagesIn(range: TopicRange): AsyncGenerator<Message[]> {
  const since = range.since && 1000 * range.since;
  const until = range.until && 1000 * range.until;
  let count = 0;
  for await (const messages of readTimeRange(await KafkaConnection.create(range), range.topic, { since, until })) {
    count += messages.length;
    yield messages;
  }
  if (count === 0) throw new InputError(`${nameOf(range)}: has no messages in that range of time`);
}

async function* batchesIn(range: TopicRange, options: SourceOptions, log: ImportLog): AsyncGenerator<EventBatch> {
  for await (const events of withoutHousekeeping(eventsIn(range, log), nameOf(range), options, log))
    yield { status: 'final', events };
}

async function* eventsIn(range: TopicRange, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  for await (const messages of messagesIn(range)) {
    const events = messages.flatMap((message) =>
      decodeEvents(message, (line, _, problem) => log.skip(`${message.place()} line ${line}`, problem)),
    );
    log.events += events.length;
    yield events;
  }
}

class StoredWindows implements Source {
  findings: Finding[] = [];

  constructor(
    private readonly range: TopicRange,
    private readonly options: SourceOptions,
    private readonly listener: SourceListener,
  ) {}

  async *batches(): AsyncGenerator<SourceBatch> {
    const { servers = new Map<string, never>(), window } = this.options;
    if (this.options.sampling !== undefined) throw new InputError(READING_PROBLEMS.samplingOfSummaries());
    const log = new ImportLog(this.listener);
    const summaries = await this.latestSummaries(log);
    const unseenStations = new Set(servers.keys());
    for (const station of summaries.flatMap(({ stations }) => stations)) {
      station.declaredServers = servers.get(station.name) ?? station.declaredServers;
      station.host = this.options.hosts?.get(station.name) ?? station.host;
      unseenStations.delete(station.name);
    }
    const unknownStations = [...unseenStations].map((station) => finding('unknown-station', { station }));
    const loss = findLoss(log);
    this.findings = loss ? [...unknownStations, loss] : unknownStations;

    const wanted = window === 'all' ? new WholeTraces().add(summaries).merged : summaries;
    yield { windows: wanted.map((summary) => ({ summary })), findings: this.findings };
    if (log.malformed > 0) this.listener.onSkipped?.([finding('malformed-records', { count: log.malformed })]);
    for (const each of unknownStations) this.listener.onFinding?.(each);
  }

  /** In order of time. A window may have been sent more than once, and its last summary is the one that stands. */
  private async latestSummaries(log: ImportLog): Promise<WindowSummary[]> {
    const latest = new Map<string, WindowSummary>();
    for await (const messages of messagesIn(this.range)) {
      for (const message of messages) {
        const summary = message.unreadable ?? parseSummary(message.value);
        if ('problem' in summary) log.skip(message.place(), summary.problem);
        else latest.set(JSON.stringify([summary.system, summary.end]), summary);
      }
    }
    log.events = latest.size;
    return [...latest.values()].sort((left, right) => left.end - right.end);
  }
}
