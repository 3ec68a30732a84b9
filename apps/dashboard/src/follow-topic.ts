import { KafkaConnection, isTransient, readTimeRange, type KafkaSettings } from '@kneepoint/kafka';
import type { PageData } from '@kneepoint/page-data';
import { retryWithBackoff, type Logger } from '@kneepoint/stage-support';
import { InputError } from '@kneepoint/trace';
import { parseSummary } from '@kneepoint/windows';
import { counted } from '@kneepoint/wording';

/** Keeps the board up with the windows topic, for ever. It joins no lasting group, so it takes nothing from a predictor. */
export async function followTopic(
  board: PageData,
  settings: KafkaSettings & { since: number },
  warn: (message: string) => void,
): Promise<void> {
  const feed: { notes: string[] } = { notes: [] };
  const unreadable = new Set<string>();
  const onRetry: Logger['warn'] = (_, fields) => {
    const problem = `${String(fields?.cause)}. Trying again; check --brokers and --prefix, and that ingest is running.`;
    if (board.overview.problem !== problem) warn(problem);
    board.report('live', problem);
  };
  const read = async (): Promise<void> => {
    const range = { since: 1000 * settings.since, onFollowing: () => board.report('live') };
    // After an outage this reads from the start again, and the board ignores what it has seen.
    for await (const messages of readTimeRange(await KafkaConnection.create(settings), 'windows', range)) {
      for (const message of messages) {
        const summary = message.unreadable ?? parseSummary(message.value);
        if (!('problem' in summary)) board.add(feed, summary, Boolean(message.headers?.provisional));
        else if (!unreadable.has(message.place())) {
          unreadable.add(message.place());
          feed.notes = [
            `Skipped ${counted(unreadable.size, 'unreadable message')}; the last was ${message.place()}: ${summary.problem}`,
          ];
          warn(`${message.place()}: ${summary.problem}`);
        }
      }
    }
  };
  board.report('live');
  await retryWithBackoff(read, {
    // The topic does not exist until a stage has made it.
    canHeal: (error) => error instanceof InputError || isTransient(error),
    log: { info: onRetry, warn: onRetry, error: onRetry },
  });
}
