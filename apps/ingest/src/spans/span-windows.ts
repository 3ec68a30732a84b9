/** The windows of the systems that belong to one partition. Its state is a function of the messages read. */
import type { Bounds, Checkpoint, Claim, Message } from '@kneepoint/kafka';
import type { TraceEvent } from '@kneepoint/trace';
import type { AwaitedSums, WindowSummary } from '@kneepoint/windows';
import { WindowWorker } from '../window-worker';
import { NO_CHECKPOINT } from './agreeing';
import type { Stamp } from './exchange';
import { resumeAt, setAsideUnreadable } from './resume';
import {
  LEAST_SPANS_READ_AHEAD,
  onlySystemOf,
  partitionOfSystem,
  silenceToPreview,
  type AgreedContext,
} from './member-context';
import type { SharedPieces } from './shared-pieces';
import { sentUntilOf } from './sole-checkpoint';
import { UnsettledTraces, type SavedUnsettled } from './unsettled-traces';

interface Heading {
  tag: string;
  /** How many of the records that follow are not the windows'. */
  unsettled: number;
}

export class SpanWindows extends WindowWorker {
  /** Whether every member has passed on all that it has, so that a system's silence is real. */
  isGroupUpToDate = false;
  isGroupBehind = true;
  /** The offset of the next message to read. */
  position = 0n;
  private readonly unsettled: UnsettledTraces;
  /** The end of the latest window sent. It is committed beside the checkpoint, in case that is of no use. */
  private sentUntil: number | undefined;
  private isInUse = false;

  constructor(
    claim: Claim,
    private readonly context: AgreedContext,
    readonly pieces: SharedPieces,
  ) {
    super(claim, context.shared, 'ingest-span-windows', (events, pack) => this.offer(events, pack));
    // Each member may be that far ahead of the slowest, and there are no more members than partitions.
    const mostHeld = Math.max(context.options.spanLimit, LEAST_SPANS_READ_AHEAD) * (1 + context.partitions);
    this.unsettled = new UnsettledTraces(context.options, mostHeld);
  }

  get partition(): number {
    return this.assignment.partition;
  }

  async restore(bounds: Bounds | undefined): Promise<this> {
    const { committed } = this.assignment;
    const { agreement } = this.context;
    const saved = await this.loadCheckpoint();
    const isOfThisGroup = committed?.metadata?.includes(agreement.id) === true;
    this.sentUntil = isOfThisGroup ? sentUntilOf(committed.metadata) : agreement.sentUntil;
    if (!isOfThisGroup) await this.inherit();
    else if (this.load(saved ?? [])) this.position = committed.offset;
    else this.shared.options.log.warn(NO_CHECKPOINT, { windowsPartition: this.partition });
    this.position = resumeAt(this.assignment, this.position, bounds, this.context);
    return this;
  }

  async handle(messages: Message[], lag: number): Promise<void> {
    const fresh = messages.filter(({ offset }) => BigInt(offset) >= this.position);
    this.meter.lag = lag;
    const closed = fresh.flatMap((message) => this.receive(message));
    await setAsideUnreadable(fresh, this.assignment.writer, this.context, this.meter);
    await this.pieces.send();
    await this.sendUnsent(closed);
    const last = fresh.at(-1);
    if (last) this.position = BigInt(last.offset) + 1n;
    this.isUnsaved = true;
    this.isInUse = true;
  }

  async handlePieces(messages: Message[]): Promise<void> {
    this.pieces.receive(messages);
    await this.pieces.send();
    await this.sendUnsent(this.windows.takeSums());
  }

  /** Whether it should be sent a stamp, since nothing else may be on its way. */
  awaitsStamp({ settled }: Pick<Stamp, 'settled'>): boolean {
    return this.unsettled.settled < settled && !this.unsettled.isEmpty;
  }

  hasSilentSystems(): boolean {
    return this.windows.hasSilentSystems(Date.now() - 1000 * this.shared.options.flushAfter);
  }

  override async tick(): Promise<void> {
    if (this.pieces.sumOverdue()) await this.sendUnsent(this.windows.takeSums());
    if (this.isInUse) await super.tick();
  }

  override async close(): Promise<void> {
    // So that the last checkpoint is not put off.
    this.pieces.sumAll();
    if (this.isInUse) await super.close();
  }

  /** Any time will do, since `sentUntil` keeps windows from being sent twice however far back a checkpoint is. */
  protected async prepareToSave(): Promise<boolean> {
    if (!this.pieces.settleForCheckpoint({ isBehind: this.isBehind() })) return false;
    await this.sendUnsent(this.windows.takeSums());
    return true;
  }

  protected isBehind(): boolean {
    return this.isGroupBehind || this.meter.lag > 0;
  }

  protected isUpToDate(): boolean {
    return this.isGroupUpToDate;
  }

  protected commit(pointer: Checkpoint): Promise<void> {
    const metadata = { ...pointer, agreement: this.context.agreement.id, sentUntil: this.sentUntil };
    return this.assignment.commit(this.position, JSON.stringify(metadata));
  }

  protected override *records(): Generator {
    const unsettled = [...this.unsettled.save()];
    yield { tag: this.context.tag, unsettled: unsettled.length } satisfies Heading;
    yield* unsettled;
    yield* super.records();
  }

  protected override unsettledEvents(): (system: string) => TraceEvent[] {
    let ofSystem: ((system: string) => TraceEvent[]) | undefined;
    return (system) => {
      ofSystem ??= this.unsettled.preview();
      return ofSystem(system);
    };
  }

  /** Sharing costs more in all. Several systems are spread over the members already, so there it is kept for a backlog. */
  private offer(events: number, pack: () => Uint8Array): AwaitedSums | undefined {
    const isOneSystem = onlySystemOf(this.context.options) !== undefined;
    return isOneSystem || this.isBehind() ? this.pieces.offer(events, pack) : undefined;
  }

  private async sendUnsent(closed: WindowSummary[]): Promise<void> {
    // Several systems' windows end at different times. The predictor passes over those that it has had.
    const isOneSystem = onlySystemOf(this.context.options) !== undefined;
    const unsent = isOneSystem ? closed.filter(({ end }) => end > (this.sentUntil ?? -Infinity)) : closed;
    await this.send(unsent, []);
    if (isOneSystem) this.sentUntil = unsent.at(-1)?.end ?? this.sentUntil;
  }

  private receive(message: Message): WindowSummary[] {
    const heading = this.context.bySystem.headingOf(message);
    if (!heading) return [];
    const { contents, malformed = 0 } = heading;
    const now = Date.now();
    if (contents) {
      this.unsettled.add(message.bytes, contents);
      const heardAt = contents.hasPreviews ? now - silenceToPreview(this.context) : now;
      for (const system of contents.systems) this.windows.hear(system, heardAt);
    }
    const closed: WindowSummary[] = [];
    for (const events of this.unsettled.release(heading)) {
      this.count(events.length);
      for (const summary of this.windows.add(events, now)) closed.push(summary);
    }
    for (let count = 0; count < malformed; count++) this.windows.countMalformed(undefined);
    return closed;
  }

  private load([first, ...records]: unknown[]): boolean {
    const heading = first as Heading | undefined;
    if (heading?.tag !== this.context.tag || !this.windows.restore(records.slice(heading.unsettled), Date.now()))
      return false;
    for (const record of records.slice(0, heading.unsettled) as SavedUnsettled[]) this.unsettled.restore(record);
    this.isInUse = true;
    return true;
  }

  private async inherit(): Promise<void> {
    const { options, bySystem } = this.context;
    const system = onlySystemOf(options);
    if (system === undefined || partitionOfSystem(system, bySystem.partitions) !== this.partition) return;
    const inherited = await this.context.inheritance();
    if (!inherited || !this.windows.restore(inherited.windows, Date.now())) return;
    for (const record of inherited.events) this.unsettled.restore(record);
    this.isUnsaved = true;
    this.isInUse = true;
  }
}
