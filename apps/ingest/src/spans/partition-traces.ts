/** Assembles the traces that belong to one partition, and passes each to the partition of its system. */
import type { Message } from '@kneepoint/kafka';
import { Unpacker, packedOfMessage } from '@kneepoint/packing';
import {
  OpenTraces,
  SpanTally,
  findingsOfTally,
  type AssembledTrace,
  type SavedTraces,
  type Span,
} from '@kneepoint/spans';
import type { StageMeter } from '@kneepoint/stage-support';
import { warningOf } from '@kneepoint/wording';
import { unpackSpan, type Origin } from './pack-spans';
import { partsOf } from './pack-traces';
import { partitionOfSystem, type AgreedContext } from './member-context';

/** How far the spans that other partitions passed on have been read. */
export interface SavedInbox {
  position: string;
  readUntil: number;
  origins: Origin[];
}

export class PartitionTraces {
  /** The offset of the next message of passed spans. */
  position = 0n;
  /** The other partitions have passed on all that they heard before this time. */
  readUntil = 0;
  /** The last span taken from each. */
  private readonly origins = new Map<number, Origin>();
  private readonly traces: OpenTraces;
  /** The earliest time at which any span was heard since the last preview. */
  private changedSince = -Infinity;
  private hasNewSpans = true;
  private lastSpanAt = 0;

  constructor(
    private readonly partition: number,
    private readonly context: AgreedContext,
    private readonly meter: StageMeter,
    spanLimit: number,
  ) {
    this.traces = new OpenTraces({ ...context.options, spanLimit });
  }

  get size(): number {
    return this.traces.size;
  }

  /** No spans are coming, and those of open traces have been previewed. */
  get isQuiet(): boolean {
    return this.changedSince === Infinity;
  }

  add(span: Span, heard: number): void {
    if (!this.traces.add(span, heard)) this.meter.late++;
    if (heard < this.changedSince) this.changedSince = heard;
    this.hasNewSpans = true;
  }

  receive(message: Message): void {
    const heading = this.context.byTrace.headingOf(message);
    if (!heading) return;
    const records = new Unpacker(packedOfMessage(message.bytes));
    while (records.hasMore) {
      const passed = unpackSpan(records);
      const last = this.origins.get(passed.partition);
      if (last && (passed.offset - last.offset || passed.index - last.index) <= 0) continue;
      this.origins.set(passed.partition, passed);
      this.add(passed.span, passed.heard);
    }
    this.readUntil = Math.max(this.readUntil, heading.read);
  }

  /** Returns the time before which every trace has settled, and how many were passed on. */
  assemble(time: number, isShortOfRoom: boolean): { settled: number; count: number } {
    let count = 0;
    // Spans that were read ahead of the time are bounded by pausing their readers, and need not be hurried.
    const hurried = isShortOfRoom ? this.traces.makeRoom(time, time) : [];
    for (const traces of [this.traces.assemble(time), hurried]) {
      for (const trace of traces) {
        this.passOn(trace, false);
        this.meter.handled += trace.events.length;
        count++;
      }
    }
    return { settled: this.traces.horizon(time), count };
  }

  /** When spans stop, so does time. Provisional windows must then make do with the open traces as they stand. */
  previewIfSilentFor(milliseconds: number): void {
    if (this.hasNewSpans) this.lastSpanAt = performance.now();
    this.hasNewSpans = false;
    if (this.isQuiet || performance.now() - this.lastSpanAt < milliseconds) return;
    const tally = new SpanTally();
    this.changedSince = Math.min(this.changedSince, this.traces.lodgeLosses());
    for (const trace of this.traces.preview(tally, ({ lastHeard }) => lastHeard >= this.changedSince))
      this.passOn(trace, true);
    this.changedSince = Infinity;
    this.log(tally, { provisional: true });
  }

  /** Returns false if there was nothing to report. */
  reportTally(): boolean {
    return this.log(this.traces.takeTally(), {});
  }

  saveInbox(): SavedInbox {
    const origins = [...this.origins.values()].map(({ partition, offset, index }) => ({ partition, offset, index }));
    return { position: String(this.position), readUntil: this.readUntil, origins };
  }

  save(): Generator<SavedTraces> {
    return this.traces.save();
  }

  restore(records: readonly SavedTraces[], inbox?: SavedInbox): void {
    for (const record of records) this.traces.restore(record);
    if (!inbox) return;
    this.position = BigInt(inbox.position);
    this.readUntil = inbox.readUntil;
    for (const origin of inbox.origins) this.origins.set(origin.partition, origin);
  }

  private passOn(trace: AssembledTrace, isPreview: boolean): void {
    const { bySystem } = this.context;
    for (const part of partsOf(trace, isPreview)) {
      const partition = partitionOfSystem(part.events[0]?.system ?? '', bySystem.partitions);
      bySystem.addTrace(partition, part);
    }
  }

  private log(tally: SpanTally, fields: object): boolean {
    if (tally.isEmpty) return false;
    const { shared, options } = this.context;
    const { spans, traces, interactions } = tally;
    const place = { partition: this.partition, ...fields };
    shared.options.log.info('Assembled traces', { spans, traces, interactions, ...place });
    for (const found of findingsOfTally(tally, options)) shared.options.log.warn(warningOf(found), place);
    return true;
  }
}
