/** What the workers of one process have in common. */
import { encodeDeadLetter, type KafkaConnection, type KeyedValue } from '@kneepoint/kafka';
import type { StageMeter } from '@kneepoint/stage-support';
import type { IngestOptions } from './options';

/** After this many, malformed records are logged only when their count reaches a power of two. */
const MALFORMED_LOGGED_IN_FULL = 20;

/** Checkpoints are spaced out so that they take at most this share of the time, however much they hold. */
const CHECKPOINT_SHARE = 0.1;

/** In a backlog, the time is better spent on catching up. */
const CHECKPOINT_SHARE_WHEN_BEHIND = 0.02;

/** The least time from one checkpoint to the next, in the unit of the time that the last one took. */
export function timeBetweenCheckpoints(took: number, isBehind: boolean): number {
  return took / (isBehind ? CHECKPOINT_SHARE_WHEN_BEHIND : CHECKPOINT_SHARE);
}

export interface Shared {
  options: IngestOptions;
  connection: KafkaConnection;
  totals: { events: number; malformed: number; windows: number };
  deadLetters: number;
  /** Where each system has been seen. */
  partitionOf: Map<string, number>;
}

interface Rejection {
  key: string | undefined;
  source: string;
  record: string | Buffer;
  /** How many of the record's parts are bad, and what is wrong with the first. */
  malformed?: number;
  problem: string;
}

/** Counts and logs a bad record, and returns its dead letter. */
export function reject(shared: Shared, meter: StageMeter, rejection: Rejection): KeyedValue {
  const { key, source, record, malformed = 1, problem: reason } = rejection;
  const { totals, options } = shared;
  totals.malformed += malformed;
  meter.rejected += malformed;
  const letters = ++shared.deadLetters;
  if (letters <= MALFORMED_LOGGED_IN_FULL || Number.isInteger(Math.log2(letters)))
    options.log.warn('Sent a record to the dead-letter topic', { source, reason, count: totals.malformed });
  return encodeDeadLetter(key, record, source, reason);
}
