/** What ingest does with events wherever they come from: keeps their windows, checkpoints them and sends them on. */
import { HousekeepingFilter } from '@kneepoint/housekeeping';
import {
  CheckpointStore,
  encodeHealth,
  encodeSummary,
  type Checkpoint,
  type Claim,
  type KeyedValue,
} from '@kneepoint/kafka';
import { StageMeter } from '@kneepoint/stage-support';
import type { TraceEvent } from '@kneepoint/trace';
import { skippedFindings, type HandOver, type WindowSummary } from '@kneepoint/windows';
import { warningOf } from '@kneepoint/wording';
import { OpenWindows } from './open-windows';
import { timeBetweenCheckpoints, type Shared } from './shared';

export abstract class WindowWorker {
  protected readonly windows: OpenWindows;
  protected readonly meter: StageMeter;
  protected isUnsaved = false;
  private readonly housekeeping: HousekeepingFilter;
  private readonly store: CheckpointStore;
  private checkpoint: Checkpoint | undefined;
  private savedAt = performance.now();
  private savingTook = 0;
  private eventsOverLimit = 0;

  /** The checkpoint is committed with the offset of `assignment`. */
  constructor(
    protected readonly assignment: Claim,
    protected readonly shared: Shared,
    stage: string,
    handOver?: HandOver,
  ) {
    this.housekeeping = new HousekeepingFilter(shared.options);
    const onOverLimit = (reason: string): void => this.countOverLimit(reason);
    this.windows = new OpenWindows({ ...shared.options.windows, onOverLimit }, this.housekeeping, handOver);
    this.store = new CheckpointStore(shared.connection, assignment.writer);
    this.meter = new StageMeter(stage, assignment.partition);
  }

  async tick(): Promise<void> {
    const { flushAfter, checkpointEvery } = this.shared.options;
    const silentSince = this.isUpToDate() ? Date.now() - 1000 * flushAfter : -Infinity;
    const sinceSaved = performance.now() - this.savedAt;
    const isWanted =
      (this.isUnsaved && sinceSaved >= 1000 * checkpointEvery) || this.windows.hasSilentSystems(silentSince);
    if (isWanted && sinceSaved >= timeBetweenCheckpoints(this.savingTook, this.isBehind()))
      await this.save(silentSince);
    for (const found of this.housekeeping.freshFindings()) this.shared.options.log.info(warningOf(found));
    await this.sendHealth(false);
  }

  async close(): Promise<void> {
    if (this.isUnsaved) await this.save(-Infinity);
    await this.sendHealth(true);
  }

  /** Called before each checkpoint. Returns false if there should be none now. */
  protected abstract prepareToSave(): Promise<boolean>;

  protected abstract isBehind(): boolean;

  /** Whether a system's silence is real, with none of its events among those unread. */
  protected abstract isUpToDate(): boolean;

  protected abstract commit(pointer: Checkpoint): Promise<void>;

  protected records(): Generator {
    return this.windows.save();
  }

  /** Each system's events not yet added to the windows, which a provisional summary should include. */
  protected unsettledEvents(): (system: string) => TraceEvent[] {
    return () => [];
  }

  protected async loadCheckpoint(): Promise<unknown[] | undefined> {
    this.checkpoint = CheckpointStore.parse(this.assignment.committed?.metadata ?? null);
    return this.checkpoint && (await this.store.read(this.checkpoint));
  }

  protected count(events: number): void {
    this.shared.totals.events += events;
    this.meter.handled += events;
  }

  protected async send(closed: WindowSummary[], deadLetters: KeyedValue[]): Promise<void> {
    const { writer } = this.assignment;
    await writer.write('dead-letter', deadLetters);
    await writer.write(
      'windows',
      closed.map((summary) => encodeSummary(summary, { replaces: this.windows.replaces(summary) })),
    );
    for (const summary of closed) this.report(summary);
  }

  private countOverLimit(reason: string): void {
    this.meter.rejected++;
    this.eventsOverLimit++;
    if (Number.isInteger(Math.log2(this.eventsOverLimit)))
      this.shared.options.log.error('Skipped an event past a limit', { reason, count: this.eventsOverLimit });
  }

  /** Provisional summaries go out only after a checkpoint that knows of them, so that a crash cannot orphan one. */
  private async save(silentSince: number): Promise<void> {
    const begun = performance.now();
    if (!(await this.prepareToSave())) return;
    const { writer } = this.assignment;
    this.savedAt = begun;
    const flush = this.windows.flush(silentSince, this.unsettledEvents());
    const checkpoint = await this.store.write(this.records());
    await this.commit(checkpoint);
    await writer.write(
      'windows',
      flush.summaries.map(({ summary, replaces }) => encodeSummary(summary, { provisional: true, replaces })),
    );
    flush.confirm();
    if (this.checkpoint) await this.store.delete(this.checkpoint);
    this.checkpoint = checkpoint;
    this.isUnsaved = flush.summaries.length > 0;
    this.savingTook = performance.now() - this.savedAt;
  }

  private async sendHealth(isLast: boolean): Promise<void> {
    const health = this.meter.take({ isLast });
    if (health) await this.assignment.writer.write('health', [encodeHealth(health)]);
  }

  private report({ system, end, skipped }: WindowSummary): void {
    this.shared.totals.windows++;
    this.meter.late += skipped.late;
    for (const sentence of skippedFindings({ ...skipped, malformed: 0 }).map(warningOf))
      this.shared.options.log.warn(sentence, { system, windowEnd: end });
  }
}
