/** The checkpoint of the first version, in which one process held every partition's traces and all the windows. */
import type { SavedEvents, SavedTraces, SpanOptions } from '@kneepoint/spans';
import { isSavedEvents } from '@kneepoint/spans';

const VERSION = 1;

interface Heading {
  layout: string;
  clock: [partition: number, position: string, time: number][];
  /** How many of the records that follow are of traces and events. The rest are the windows'. */
  assembly: number;
}

export interface SoleCheckpoint {
  clocks: Map<number, { position: bigint; time: number }>;
  traces: SavedTraces[];
  events: SavedEvents[];
  windows: unknown[];
}

/** Nothing if it was saved under other settings. */
export function readSoleCheckpoint(saved: unknown[] | undefined, options: SpanOptions): SoleCheckpoint | undefined {
  const [heading, ...records] = (saved ?? []) as [Heading?, ...(SavedTraces | SavedEvents)[]];
  const { system, jobAttribute, sampling, orphanRoots, systemAttribute } = options;
  const layout = JSON.stringify([VERSION, system, jobAttribute, sampling, orphanRoots]);
  if (heading?.layout !== layout || systemAttribute !== undefined) return undefined;
  const assembly = records.slice(0, heading.assembly);
  const clocks = heading.clock.map(
    ([partition, offset, time]) => [partition, { position: BigInt(offset), time }] as const,
  );
  return {
    clocks: new Map(clocks),
    traces: assembly.filter((record): record is SavedTraces => !isSavedEvents(record)),
    events: assembly.filter(isSavedEvents),
    windows: records.slice(heading.assembly),
  };
}

/** The end of the last window that was sent, from what was committed beside it. */
export function sentUntilOf(metadata: string | null | undefined): number | undefined {
  return Number(/"sentUntil":([^,}]+)/.exec(metadata ?? '')?.[1]) || undefined;
}
