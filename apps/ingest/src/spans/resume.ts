/** What may have become of a partition's messages before they are read. */
import type { Bounds, Claim, Message, TopicWriter } from '@kneepoint/kafka';
import type { StageMeter } from '@kneepoint/stage-support';
import { reject } from '../shared';
import type { MemberContext } from './member-context';

/** Reads on from `position`, or from the earliest message that is left. Returns which. */
export function resumeAt(
  claim: Claim,
  position: bigint,
  bounds: Bounds | undefined,
  { shared }: MemberContext,
): bigint {
  const { topicName: topic, partition } = claim;
  const { low = 0n } = bounds ?? {};
  if (position > 0n && low > position) {
    const messages = Number(low - position);
    shared.options.log.error('Kafka deleted spans before they were read', { topic, partition, messages });
  }
  const offset = position > low ? position : low;
  claim.seek(offset);
  claim.setPaused(false);
  return offset;
}

export async function setAsideUnreadable(
  messages: readonly Message[],
  writer: TopicWriter,
  { shared }: MemberContext,
  meter: StageMeter,
): Promise<void> {
  const deadLetters = messages.flatMap((message) => {
    const { key, unreadable } = message;
    return unreadable ? [reject(shared, meter, { key, source: message.place(), record: '', ...unreadable })] : [];
  });
  await writer.write('dead-letter', deadLetters);
}
