import { isTransient, type KafkaSettings } from '@kneepoint/kafka';
import type { PageData } from '@kneepoint/page-data';
import { Pipeline } from '@kneepoint/pipeline';
import { LiveWindows } from '@kneepoint/sources';
import { retryWithBackoff, type Logger } from '@kneepoint/stage-support';
import { InputError } from '@kneepoint/trace';

/** Keeps the page up with the windows topic, for ever. */
export async function followTopic(
  page: PageData,
  settings: KafkaSettings & { since: number },
  warn: (message: string) => void,
): Promise<void> {
  const source = new LiveWindows(settings, {
    onFollowing: () => page.report('live'),
    onMalformed: (place, problem) => warn(`${place}: ${problem}`),
  });
  const onRetry: Logger['warn'] = (_, fields) => {
    const problem = `${String(fields?.cause)}. Trying again; check --brokers and --prefix, and that ingest is running.`;
    if (page.overview.problem !== problem) warn(problem);
    page.report('live', problem);
  };
  // After an outage the topic is read from the start again, and the pipeline passes over what it has seen.
  const pipeline = new Pipeline([page.sinkFor(source)], page.options);
  page.report('live');
  await retryWithBackoff(() => pipeline.run(source), {
    // The topic does not exist until a stage has made it.
    canHeal: (error) => error instanceof InputError || isTransient(error),
    log: { info: onRetry, warn: onRetry, error: onRetry },
  });
}
