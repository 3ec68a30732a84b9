import { analyzeWindow, type WindowAnalysis } from '@kneepoint/estimation';
import { InfluxError, InfluxSink, type InfluxTarget } from '@kneepoint/influx';
import { KafkaConnection, consume, type KafkaSettings, type Message } from '@kneepoint/kafka';
import { counted } from '@kneepoint/trace';
import { parseSummary } from '@kneepoint/windows';
import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_WAIT_MILLISECONDS = 250;

/** Well inside the consumer's session, since a heartbeat is sent only between waits. */
const LONGEST_WAIT_MILLISECONDS = 4000;

export interface PredictorOptions extends KafkaSettings {
  influx: InfluxTarget;
  signal: AbortSignal;
  log(message: string): void;
}

/** Windows topic to InfluxDB, until the signal aborts. A summary is committed only once its points are stored. */
export async function runPredictor(options: PredictorOptions): Promise<void> {
  const connection = new KafkaConnection(options);
  const sink = new InfluxSink(options.influx);
  let written = 0;
  let unreadable = 0;

  const handle = async (messages: Message[], heartbeat: () => Promise<void>): Promise<void> => {
    const windows: WindowAnalysis[] = [];
    for (const { value, place } of messages) {
      const summary = parseSummary(value);
      if (!('problem' in summary)) windows.push(analyzeWindow(summary));
      // Skipping would lose a sound window for good; stopping leaves it for the upgraded predictor.
      else if (summary.fromLaterRelease) throw new Error(`${place} is ${summary.problem}; upgrade the predictor`);
      else options.log(`Skipped ${place}: ${summary.problem} (${++unreadable} so far).`);
      await heartbeat();
    }
    await persist(() => sink.write(windows), options, heartbeat);
    written += windows.length;
  };

  try {
    await persist(() => sink.prepare(), options);
    const [topic, group] = [connection.windowsTopic, connection.groupOf('predictor')];
    await consume(connection, { ...options, topic, group, createHandler: () => handle });
  } catch (error) {
    if (!(error instanceof Error && error.name === 'AbortError')) throw error;
  } finally {
    options.log(`Wrote ${counted(written, 'window')}; skipped ${counted(unreadable, 'unreadable message')}.`);
  }
}

/** Waits out an outage. Throws an AbortError if told to stop meanwhile, so that nothing unwritten is committed. */
async function persist(
  write: () => Promise<void>,
  options: PredictorOptions,
  heartbeat?: () => Promise<void>,
): Promise<void> {
  for (let wait = FIRST_WAIT_MILLISECONDS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS)) {
    try {
      await write();
      return;
    } catch (error) {
      if (!(error instanceof InfluxError) || error.kind === 'refused') throw error;
      if (error.kind === 'badPoints') {
        options.log(`${error.message}. The other points were stored.`);
        return;
      }
      if (wait === FIRST_WAIT_MILLISECONDS) options.log(`${error.message}. Retrying until it answers.`);
    }
    await sleep(wait, undefined, { signal: options.signal });
    await heartbeat?.();
  }
}
