import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { consumeInConcert, isGroupOfAnotherKind, type GroupOptions, type Task } from '@kneepoint/kafka';
import type { Shared } from '../shared';
import { onlySystemOf, partitionOfSystem, type MemberContext } from './member-context';
import { SpanMember } from './span-member';

/**
 * Cutting windows, and summing their pieces, take about this much of the time that decoding and assembling does. Cutting's
 * share is higher on a topic that is keyed by trace, and lower on one that is not.
 */
const WEIGHT_OF_CUTTING = 0.5;
const WEIGHT_OF_SUMMING = 0.2;

/** Kafka allows 249 characters, and these leave room for a prefix. */
const FIT_FOR_A_TOPIC = /^[\w.-]{1,160}$/;

const MILLISECONDS_BETWEEN_TRIES = 1000;

/** One membership of the group that reads a span topic. */
export async function consumeSpans(
  shared: Shared,
  options: MemberContext['options'],
  common: Omit<GroupOptions, 'group'>,
): Promise<void> {
  const { connection } = shared;
  // A group for each topic, since one group's members must all read the same.
  const group = `${shared.options.group ?? 'ingest'}.${options.topic}`;
  const stem = FIT_FOR_A_TOPIC.test(group) ? group : createHash('sha256').update(group).digest('hex');
  const topics = { byTrace: `${stem}.by-trace`, bySystem: `${stem}.by-system`, byPiece: `${stem}.by-piece` } as const;
  const names = {
    byTrace: connection.nameOf(topics.byTrace),
    bySystem: connection.nameOf(topics.bySystem),
    byPiece: connection.nameOf(topics.byPiece),
  };
  const join = (): Promise<void> =>
    consumeInConcert(connection, {
      ...common,
      group,
      topic: options.topic,
      exchanges: Object.values(topics),
      tasks: (partitionsOf) => tasksOf(options, names, partitionsOf),
      createWorker: (concert) => new SpanMember({ shared, options, topics, concert }).begin(),
    });

  for (let tries = 0; ; tries++) {
    try {
      await join();
      return;
    } catch (error) {
      if (!isGroupOfAnotherKind(error)) throw error;
    }
    if (tries === 0) shared.options.log.info('Standing by until the processes of an earlier release have stopped');
    // Ready, or a rolling upgrade would wait for this process before it stopped those.
    shared.options.readiness.kafka = true;
    await sleep(MILLISECONDS_BETWEEN_TRIES, undefined, { signal: common.signal });
  }
}

function tasksOf(
  options: MemberContext['options'],
  names: Record<keyof MemberContext['topics'], string>,
  partitionsOf: (topicName: string) => number,
): Task[] {
  const placesOf = (partition: number, topicNames: string[]): Task['places'] =>
    topicNames.filter((name) => partition < partitionsOf(name)).map((topicName) => ({ topicName, partition }));
  const ofSpans = Array.from({ length: partitionsOf(options.topic) }, (_, partition): Task => ({
    places: placesOf(partition, [options.topic, names.byTrace]),
    weight: 1,
  }));
  const count = partitionsOf(names.bySystem);
  const system = onlySystemOf(options);
  const shareOf = (partition: number): number =>
    system === undefined ? 1 / count : Number(partition === partitionOfSystem(system, count));
  const ofWindows = Array.from({ length: count }, (_, partition): Task => {
    const weight = ofSpans.length * (WEIGHT_OF_CUTTING * shareOf(partition) + WEIGHT_OF_SUMMING / count);
    return { places: placesOf(partition, [names.bySystem, names.byPiece]), weight };
  });
  return [...ofSpans, ...ofWindows];
}
