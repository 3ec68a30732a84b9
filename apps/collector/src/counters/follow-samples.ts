import type { CounterSample } from '@kneepoint/trace';
import { CounterFeed, now, type FeedOptions } from './counter-feed';

/** Of the past, so that a batch stays small. */
const LONGEST_BATCH_SECONDS = 900;
const A_MILLISECOND = 0.001;

/** Every sample once, in batches, until the signal aborts or `until` is reached. */
export async function* followSamples(options: FeedOptions): AsyncGenerator<CounterSample[]> {
  const { since = now(), until = Infinity, window, signal } = options;
  const feed = new CounterFeed(options);
  const lateness = feed.sources.targets.length > 0 ? options.lateness : A_MILLISECOND;
  let after = since - A_MILLISECOND;
  const read = async (to: number): Promise<CounterSample[]> => {
    const { samples } = await feed.read({ from: after, to }, () => new SamplesAfter(after));
    after = to;
    return samples;
  };
  try {
    while (after < until && (await feed.waitUntil(Math.min(until, after + window) + lateness))) {
      yield await read(Math.min(until, after + LONGEST_BATCH_SECONDS, now() - lateness));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    feed.stop();
  }
  // A server keeps its samples, but those of this host would be lost.
  if (after < until) feed.host?.sample();
  yield (feed.host?.since(after) ?? []).filter(({ time }) => time > after && time <= until);
}

class SamplesAfter {
  readonly samples: CounterSample[] = [];

  constructor(private readonly time: number) {}

  add(sample: CounterSample): void {
    if (sample.time > this.time) this.samples.push(sample);
  }
}
