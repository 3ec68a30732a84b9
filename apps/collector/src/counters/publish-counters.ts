/**
 * Counters to the windows topic.
 *
 * A counter is already a sum, so its windows are cut here and need no ingest. Nothing is held that could be lost: the
 * server keeps the samples, and each message says whose it is and where its batch began. After a crash the topic is
 * read back, that batch is made again, and only the windows that it lacks are sent.
 */
import { CounterSet, findAnomalies, windowsAt, type CountedSystem, type Period } from '@kneepoint/counters';
import {
  KafkaConnection,
  TopicWriter,
  encodeSummary,
  isTransient,
  readTimeRange,
  type KafkaSettings,
} from '@kneepoint/kafka';
import { retryWithBackoff } from '@kneepoint/stage-support';
import { alignedWindow, type WindowSummary } from '@kneepoint/windows';
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { CounterFeed, now, type FeedOptions } from './counter-feed';

const MOST_WINDOWS_A_BATCH = 60;
/** A window needs the sample after its end, and one scrape may fail. */
const STEPS_TO_WAIT = 2;
/** Read on each side of a batch: enough to tell a gap from a replica that has gone. */
const STEPS_OF_MARGIN = 10;
const LEAST_MARGIN_SECONDS = 300;
/** How far back the topic is searched for the last batch, nearest first. */
const SEARCHES_SECONDS = [900, 6 * 3600, 7 * 86_400];

interface Progress {
  /** Where the latest batch began. */
  from: number | undefined;
  /** The end of each system's latest window. */
  sentUntil: Map<string, number>;
}

/** Until the signal aborts or `until` is reached. Waits out an outage of Kafka or of a server. */
export async function publishCounters(options: FeedOptions, kafka: KafkaSettings): Promise<void> {
  const { window: length, lateness, until = Infinity, signal, log } = options;
  const begun = now();
  const feed = new CounterFeed(options);
  try {
    const topic = new CounterTopic(await KafkaConnection.create(kafka), nameOf(feed, options), options);
    const { from: resumed, sentUntil } = await topic.readProgress();
    if (resumed !== undefined) log.info('Resuming', { from: resumed });
    let from = alignedWindow(Math.max(resumed ?? -Infinity, options.since ?? resumed ?? begun), length).from;
    let step = feed.host?.everySeconds ?? 0;
    const settledAt = (time: number): number => time + lateness + STEPS_TO_WAIT * step;

    while (from < until && (await feed.waitUntil(settledAt(alignedWindow(from, length).to)))) {
      const readAt = now();
      const margin = Math.max(LEAST_MARGIN_SECONDS, STEPS_OF_MARGIN * step);
      const range = { from: from - margin, to: Math.min(readAt, from + MOST_WINDOWS_A_BATCH * length + margin) };
      const stored = (await feed.read(range, () => feed.sources.createStore())).finish();
      const isHostAlone = feed.sources.targets.length === 0;
      const counters = new CounterSet(stored, {
        ...options,
        system: options.system ?? (isHostAlone ? hostname() : undefined),
      });
      const systems = counters.systems().filter(({ periods }) => periods.length > 0);
      step = Math.max(feed.host?.everySeconds ?? 0, ...systems.map((system) => system.step));

      const windows = windowsFrom(from, length).filter((each) => each.from < until && settledAt(each.to) <= readAt);
      const summaries = summariesOf(systems, windows, sentUntil);
      feed.tell([...counters.findings, ...findAnomalies(systems, stored)]);
      if (systems.length === 0 && windows.length > 0)
        log.warn('No known counters; see what the metrics command lists', { from });
      await topic.write(summaries, from);
      from = windows.at(-1)?.to ?? from;
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    feed.stop();
  }
}

function windowsFrom(time: number, length: number): Period[] {
  const windows = [alignedWindow(time, length)];
  while (windows.length < MOST_WINDOWS_A_BATCH) windows.push(alignedWindow(windows.at(-1)?.to ?? time, length));
  return windows;
}

function summariesOf(systems: CountedSystem[], windows: Period[], sentUntil: Progress['sentUntil']): WindowSummary[] {
  const summaries = windows.flatMap((window) => windowsAt(systems, window));
  return summaries.filter(({ system, end }) => end > (sentUntil.get(system) ?? -Infinity));
}

/** The same for every run that collects the same windows. It holds no credentials. */
function nameOf({ sources, host }: CounterFeed, { selector, system, window }: FeedOptions): string {
  const identity = [sources.targets.map(({ label }) => label), host && hostname(), selector, system, window];
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 16);
}

class CounterTopic {
  constructor(
    private readonly connection: KafkaConnection,
    private readonly collector: string,
    private readonly options: FeedOptions,
  ) {}

  async readProgress(): Promise<Progress> {
    await this.patiently(() => this.connection.ensureTopics(['windows']));
    for (const seconds of SEARCHES_SECONDS) {
      const progress = await this.patiently(() => this.progressSince(now() - seconds));
      if (progress.from !== undefined) return progress;
    }
    return { from: undefined, sentUntil: new Map() };
  }

  /** A retry may store some of them twice, which the predictor recognises. */
  async write(summaries: readonly WindowSummary[], from: number): Promise<void> {
    if (summaries.length === 0) return;
    const messages = summaries.map((summary) => ({
      ...encodeSummary(summary),
      headers: { collector: this.collector, batch: String(from), end: String(summary.end) },
    }));
    await this.patiently(async () => {
      const writer = await TopicWriter.open(this.connection, ['windows']);
      await writer.write('windows', messages).finally(() => writer.close());
    });
  }

  private async progressSince(time: number): Promise<Progress> {
    const progress: Progress = { from: undefined, sentUntil: new Map() };
    for await (const messages of readTimeRange(this.connection, 'windows', { since: Math.floor(1000 * time) })) {
      for (const { key = '', headers } of messages) {
        if (String(headers?.collector) !== this.collector) continue;
        progress.from = Math.max(progress.from ?? -Infinity, Number(headers?.batch));
        progress.sentUntil.set(key, Math.max(progress.sentUntil.get(key) ?? -Infinity, Number(headers?.end)));
      }
    }
    return progress;
  }

  private patiently<Result>(attempt: () => Promise<Result>): Promise<Result> {
    return retryWithBackoff(attempt, { ...this.options, canHeal: isTransient });
  }
}
