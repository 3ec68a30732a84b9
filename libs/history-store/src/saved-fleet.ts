/** A partition's histories, saved together with its offset so that a restart forecasts just as the last run would have. */
import { CheckpointStore, type Assignment, type Checkpoint } from '@kneepoint/kafka';
import type { LatestReadings, SavedReadings } from '@kneepoint/prometheus';
import type { Followed } from '@kneepoint/tracking';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fromBytes, toBytes } from './bytes';
import type { PackedHistories } from './packed-histories';
import type { SavingPace } from './saving-pace';

/**
 * A history of a later version is dropped, and learnt again from the windows that follow. This one is in frames: a
 * heading, each system's packed history, and then what Prometheus is served.
 */
const HISTORY_VERSION = 3;

/** These were lines of JSON. Version 1 had no diary and no trials, and a system begins its diary from its trend. */
const EARLIER_VERSIONS: readonly unknown[] = [1, 2];

/** A release that reads only lines finds no pointer in metadata that begins so, and does not take frames for lines. */
const IN_FRAMES = 'frames ';

interface Heading {
  version: number;
  systems: string[];
}

export class SavedFleet {
  private checkpoint: Checkpoint | undefined;
  private unsavedUntil: bigint | undefined;
  private nextSave = 0;

  constructor(
    private readonly assignment: Pick<Assignment, 'committed' | 'commit'>,
    private readonly store: CheckpointStore,
    private readonly histories: PackedHistories,
    private readonly pace: SavingPace,
    /** What Prometheus is served, so that a restart or a move leaves no gap until the next window. */
    private readonly served?: LatestReadings,
  ) {}

  /** Returns false if there were windows before, and their history is gone. */
  async restore(): Promise<boolean> {
    const { committed } = this.assignment;
    const metadata = committed?.metadata ?? '';
    const isInFrames = metadata.startsWith(IN_FRAMES);
    const checkpoint = CheckpointStore.parse(isInFrames ? metadata.slice(IN_FRAMES.length) : metadata);
    this.checkpoint = checkpoint;
    if (!checkpoint) return !committed;
    return isInFrames ? this.restoreFrames(checkpoint) : this.restoreLines(checkpoint);
  }

  /** Everything before this offset is in every sink. */
  storedUntil(offset: bigint): void {
    this.unsavedUntil = offset;
  }

  async save({ isLast = false } = {}): Promise<void> {
    const offset = this.unsavedUntil;
    const began = performance.now();
    if (offset === undefined || (!isLast && began < this.nextSave)) return;
    const checkpoint = await this.store.writeFrames(this.frames());
    await this.assignment.commit(offset, IN_FRAMES + JSON.stringify(checkpoint));
    if (this.checkpoint) await this.store.delete(this.checkpoint);
    this.checkpoint = checkpoint;
    this.unsavedUntil = undefined;
    this.nextSave = began + this.pace.waitAfter(this.histories.size, performance.now() - began);
  }

  /** The fleet is about to run ahead of what is stored, and must not be saved until that catches up. */
  hold(): void {
    this.unsavedUntil = undefined;
  }

  private *frames(): Generator<Buffer> {
    const packed = this.histories.bytes();
    yield toBytes({ version: HISTORY_VERSION, systems: [...packed.keys()] } satisfies Heading);
    yield* packed.values();
    for (const readings of this.served?.save() ?? []) yield toBytes(readings);
  }

  private async restoreFrames(checkpoint: Checkpoint): Promise<boolean> {
    const [first, ...frames] = (await this.store.readFrames(checkpoint)) ?? [];
    const heading = first && (fromBytes(first) as Heading);
    if (heading?.version !== HISTORY_VERSION) return false;
    for (const [index, frame] of frames.entries()) {
      const system = heading.systems[index];
      if (system === undefined) this.served?.restore(fromBytes(frame) as SavedReadings);
      else this.histories.restoreBytes(system, frame);
    }
    this.nextSave = performance.now() + this.pace.waitAfter(this.histories.size, 0);
    return true;
  }

  private async restoreLines(checkpoint: Checkpoint): Promise<boolean> {
    const [version, ...records] = (await this.store.read(checkpoint)) ?? [];
    if (!EARLIER_VERSIONS.includes(version)) return false;
    for (const record of records as (Followed | SavedReadings)[]) {
      if ('served' in record) this.served?.restore(record);
      else this.histories.set(record.system, record);
      // Packing thousands must not hold up a heartbeat.
      await nextTurn();
    }
    return true;
  }
}
