/** What the parts of one member have in common. */
import type { Concert, ExchangeTopic } from '@kneepoint/kafka';
import type { AssemblerOptions } from '@kneepoint/spans';
import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import type { Shared } from '../shared';
import type { Exchange } from './exchange';
import { USUAL_HASHING, partitionOf } from './hashing';
import type { Agreement } from './progress';
import type { SoleCheckpoint } from './sole-checkpoint';

/** By one process, whatever its limit. With less, it would spend its time waiting to hear from the others. */
export const LEAST_SPANS_READ_AHEAD = 100_000;

export interface MemberContext {
  shared: Shared;
  options: AssemblerOptions & { topic: string };
  topics: Record<'byTrace' | 'bySystem' | 'byPiece', ExchangeTopic>;
  concert: Concert;
}

export interface AgreedContext extends MemberContext {
  agreement: Agreement;
  /** Of the agreement, and of the settings that spans are read under. */
  tag: string;
  byTrace: Exchange;
  bySystem: Exchange;
  /** Of the span topic. */
  partitions: number;
  inheritance(): Promise<SoleCheckpoint | undefined>;
}

export function partitionOfSystem(system: string, partitions: number): number {
  return partitionOf(system, USUAL_HASHING, partitions);
}

/** Nothing if there may be several. */
export function onlySystemOf({ system = DEFAULT_SYSTEM, systemAttribute }: AssemblerOptions): string | undefined {
  return systemAttribute === undefined ? system : undefined;
}

/** In milliseconds. Open traces are previewed halfway through the silence that makes windows provisional. */
export function silenceToPreview({ shared }: MemberContext): number {
  return (1000 * shared.options.flushAfter) / 2;
}
