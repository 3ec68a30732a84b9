/**
 * The windows of the systems that belong to one partition. Their traces come from every member, each at its own pace,
 * so events are held until a stamp says that no earlier ones are to come. Its state is a function of the messages read.
 */
import type { Bounds, Checkpoint, Claim, Message } from '@kneepoint/kafka';
import { SECOND, SettlingEvents, groupBySystem, type SavedEvents } from '@kneepoint/spans';
import type { TraceEvent } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { WindowWorker } from '../window-worker';
import { NO_CHECKPOINT } from './agreeing';
import type { Stamp } from './exchange';
import { unpackTrace, type TracePart } from './pack-traces';
import { resumeAt, setAsideUnreadable } from './resume';
import { LEAST_SPANS_READ_AHEAD, onlySystemOf, partitionOfSystem, type AgreedSetting } from './setting';
import { sentUntilOf } from './sole-checkpoint';

interface Heading {
  tag: string;
  settled: number;
  /** How many of the records that follow are not the windows'. */
  unsettled: number;
}

type SavedRecord = SavedEvents | { received: string; settlesAt: number } | { preview: TracePart };

export class SpanWindows extends WindowWorker {
  /** Whether every member has passed on all that it has, so that a system's silence is real. */
  isGroupUpToDate = false;
  /** The offset of the next message to read. */
  position = 0n;
  private readonly events: SettlingEvents;
  private settled = 0;
  private releasedUntil = 0;
  /** When each trace settles, until it has. A member that takes over from another sends the latest again. */
  private readonly received = new Map<string, number>();
  private readonly previews = new Map<string, TracePart>();
  /** The end of the latest window sent. It is committed beside the checkpoint, in case that is of no use. */
  private sentUntil: number | undefined;
  private isInUse = false;

  constructor(
    claim: Claim,
    private readonly setting: AgreedSetting,
  ) {
    super(claim, setting.shared, 'ingest-span-windows');
    this.events = new SettlingEvents(setting.options);
  }

  get partition(): number {
    return this.assignment.partition;
  }

  async restore(bounds: Bounds | undefined): Promise<this> {
    const { committed } = this.assignment;
    const { agreement } = this.setting;
    const saved = await this.loadCheckpoint();
    const isOfThisGroup = committed?.metadata?.includes(agreement.id) === true;
    this.sentUntil = isOfThisGroup ? sentUntilOf(committed.metadata) : agreement.sentUntil;
    if (!isOfThisGroup) await this.inherit();
    else if (this.load(saved ?? [])) this.position = committed.offset;
    else this.shared.options.log.warn(NO_CHECKPOINT, { windowsPartition: this.partition });
    this.position = resumeAt(this.assignment, this.position, bounds, this.setting);
    return this;
  }

  async handle(messages: Message[], lag: number): Promise<void> {
    const fresh = messages.filter(({ offset }) => BigInt(offset) >= this.position);
    const closed = fresh.flatMap((message) => this.receive(message));
    await setAsideUnreadable(fresh, this.assignment.writer, this.setting, this.meter);
    // Several systems' windows end at different times. The predictor passes over those that it has had.
    const isOneSystem = onlySystemOf(this.setting.options) !== undefined;
    const unsent = isOneSystem ? closed.filter(({ end }) => end > (this.sentUntil ?? -Infinity)) : closed;
    await this.send(unsent, []);
    if (isOneSystem) this.sentUntil = unsent.at(-1)?.end ?? this.sentUntil;
    const last = fresh.at(-1);
    if (last) this.position = BigInt(last.offset) + 1n;
    this.meter.lag = lag;
    this.isUnsaved = true;
    this.isInUse = true;
  }

  /** Whether it should be sent a stamp, since nothing else may be on its way. */
  awaitsStamp({ settled }: Pick<Stamp, 'settled'>): boolean {
    return this.settled < settled && this.events.size + this.previews.size > 0;
  }

  hasSilentSystems(): boolean {
    return this.windows.hasSilentSystems(Date.now() - 1000 * this.shared.options.flushAfter);
  }

  override async tick(): Promise<void> {
    if (this.isInUse) await super.tick();
  }

  override async close(): Promise<void> {
    if (this.isInUse) await super.close();
  }

  /** `sentUntil` keeps windows from being sent twice, however far back a checkpoint is. */
  protected isRebuilding(): boolean {
    return false;
  }

  protected isUpToDate(): boolean {
    return this.isGroupUpToDate;
  }

  protected commit(pointer: Checkpoint): Promise<void> {
    const metadata = { ...pointer, agreement: this.setting.agreement.id, sentUntil: this.sentUntil };
    return this.assignment.commit(this.position, JSON.stringify(metadata));
  }

  protected override *records(): Generator {
    const unsettled: SavedRecord[] = [...this.events.save()];
    for (const [received, settlesAt] of this.received) unsettled.push({ received, settlesAt });
    for (const preview of this.previews.values()) unsettled.push({ preview });
    yield { tag: this.setting.tag, settled: this.settled, unsettled: unsettled.length } satisfies Heading;
    yield* unsettled;
    yield* super.records();
  }

  protected override unsettledEvents(): (system: string) => TraceEvent[] {
    const previews = groupBySystem(this.previews.values());
    return (system) => this.events.preview(system, previews.get(system) ?? []);
  }

  private receive(message: Message): WindowSummary[] {
    const opened = this.setting.bySystem.open(message);
    if (!opened) return [];
    const { heading, records } = opened;
    const now = Date.now();
    let lastHeard: string | undefined;
    while (records.hasMore) {
      const trace = unpackTrace(records);
      const system = trace.events[0]?.system ?? '';
      if (!this.take(trace) || system === lastHeard) continue;
      // A preview is sent when half of the silence has passed.
      this.windows.hear(system, trace.isPreview ? now - 500 * this.shared.options.flushAfter : now);
      lastHeard = system;
    }
    const events = this.release(heading);
    this.count(events.length);
    const closed = this.windows.add(events, now);
    for (let count = heading.malformed ?? 0; count > 0; count--) this.windows.countMalformed(undefined);
    return closed;
  }

  /** Returns false if it has been taken before. */
  private take(trace: TracePart): boolean {
    const key = keyOf(trace);
    if (trace.settlesAt < this.settled || this.received.has(key)) return false;
    if (trace.isPreview) this.previews.set(key, trace);
    else {
      if (this.previews.size > 0) this.previews.delete(key);
      this.received.set(key, trace.settlesAt);
      this.events.add(trace);
    }
    return true;
  }

  private release({ assembled, settled }: Stamp): TraceEvent[] {
    const { spanLimit, traceWait } = this.setting.options;
    // Each member may be that far ahead of the slowest, and there are no more members than partitions.
    const mostHeld = Math.max(spanLimit, LEAST_SPANS_READ_AHEAD) * (1 + this.setting.partitions);
    if (settled > this.settled || this.received.size > mostHeld) {
      this.settled = Math.max(this.settled, settled);
      this.forgetSettled(mostHeld);
    }
    // When memory is short, long traces are waited for no more.
    const ofShortTraces = this.events.size > spanLimit ? assembled - traceWait * SECOND : -Infinity;
    const horizon = Math.max(this.settled, ofShortTraces, this.events.horizonWithin(mostHeld));
    if (horizon <= this.releasedUntil && this.events.size <= mostHeld) return [];
    this.releasedUntil = horizon;
    return this.events.release(horizon);
  }

  private forgetSettled(mostKept: number): void {
    const room = this.received.size > mostKept ? mostKept / 2 : mostKept;
    for (const [key, settlesAt] of this.received)
      if (settlesAt < this.settled || this.received.size > room) this.received.delete(key);
    for (const [key, { settlesAt }] of this.previews) if (settlesAt < this.settled) this.previews.delete(key);
  }

  private load([first, ...records]: unknown[]): boolean {
    const heading = first as Heading | undefined;
    if (heading?.tag !== this.setting.tag || !this.windows.restore(records.slice(heading.unsettled), Date.now()))
      return false;
    for (const record of records.slice(0, heading.unsettled) as SavedRecord[]) {
      if ('received' in record) this.received.set(record.received, record.settlesAt);
      else if ('preview' in record) this.previews.set(keyOf(record.preview), record.preview);
      else this.events.restore(record);
    }
    this.settled = heading.settled;
    this.isInUse = true;
    return true;
  }

  private async inherit(): Promise<void> {
    const { options, bySystem } = this.setting;
    const system = onlySystemOf(options);
    if (system === undefined || partitionOfSystem(system, bySystem.partitions) !== this.partition) return;
    const inherited = await this.setting.inheritance();
    if (!inherited || !this.windows.restore(inherited.windows, Date.now())) return;
    for (const record of inherited.events) this.events.restore(record);
    this.isUnsaved = true;
    this.isInUse = true;
  }
}

function keyOf({ id, part }: TracePart): string {
  return part === 0 ? id : `${id}/${part}`;
}
