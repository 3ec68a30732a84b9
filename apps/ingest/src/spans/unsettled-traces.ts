/**
 * The traces that have come to one partition of systems, until a stamp says that no earlier events are to come.
 *
 * This is the one step that cannot be shared, so it does as little as it can. Messages stay packed until they are due,
 * and are then merged a few at a time: events that live only briefly cost the garbage collector next to nothing.
 */
import { Unpacker, packedOfMessage } from '@kneepoint/packing';
import { SECOND, SettlingEvents, groupBySystem, type AssemblerOptions, type SavedEvents } from '@kneepoint/spans';
import type { TraceEvent } from '@kneepoint/trace';
import type { Contents, Stamp } from './exchange';
import { unpackTrace, type TracePart } from './pack-traces';

const EVENTS_A_TURN = 2000;

interface Packed<Bytes = Buffer> extends Pick<Contents, 'earliest' | 'events'> {
  bytes: Bytes;
  /** The stamp when it came. A trace that settles before then has come already. */
  settled: number;
}

export type SavedUnsettled =
  | SavedEvents
  | { settled: number }
  | { packed: Packed<string> }
  | { received: string; settlesAt: number }
  | { preview: TracePart };

export class UnsettledTraces {
  settled = 0;
  private releasedUntil = 0;
  private packed: Packed[] = [];
  private packedEvents = 0;
  private readonly events: SettlingEvents;
  /** When each trace settles, until it has. A member that takes over from another sends the latest again. */
  private readonly received = new Map<string, number>();
  private readonly previews = new Map<string, TracePart>();

  /** `mostHeld` is how many events it holds while it waits for a slow member. */
  constructor(
    private readonly options: AssemblerOptions,
    private readonly mostHeld: number,
  ) {
    this.events = new SettlingEvents(options);
  }

  get isEmpty(): boolean {
    return this.size + this.previews.size === 0;
  }

  add(bytes: Buffer, { earliest, events }: Contents): void {
    this.packed.push({ bytes, earliest, events, settled: this.settled });
    this.packedEvents += events;
  }

  /** Each system's events come in order, in several turns. */
  *release({ assembled, settled }: Stamp): Generator<TraceEvent[]> {
    const { spanLimit, traceWait } = this.options;
    this.settled = Math.max(this.settled, settled);
    // When memory is short, long traces are waited for no more.
    const horizon = Math.max(this.settled, this.size > spanLimit ? assembled - traceWait * SECOND : 0);
    if (horizon > this.releasedUntil) {
      this.releasedUntil = horizon;
      yield* this.merge(horizon);
      this.forgetSettled();
    }
    if (this.size <= this.mostHeld) return;
    this.unpackAll();
    yield* this.events.releaseInBatches(this.events.horizonWithin(this.mostHeld));
    this.forgetSettled();
  }

  /** Gives the events that each system would still have if the spans ended here. */
  preview(): (system: string) => TraceEvent[] {
    this.unpackAll();
    const previews = groupBySystem(this.previews.values());
    return (system) => this.events.preview(system, previews.get(system) ?? []);
  }

  *save(): Generator<SavedUnsettled> {
    yield { settled: this.settled };
    for (const packed of this.packed) yield { packed: { ...packed, bytes: packed.bytes.toString('base64') } };
    for (const [received, settlesAt] of this.received) yield { received, settlesAt };
    for (const preview of this.previews.values()) yield { preview };
    yield* this.events.save();
  }

  restore(record: SavedUnsettled): void {
    if ('settled' in record) this.settled = record.settled;
    else if ('received' in record) this.received.set(record.received, record.settlesAt);
    else if ('preview' in record) this.previews.set(keyOf(record.preview), record.preview);
    else if ('packed' in record) {
      this.packed.push({ ...record.packed, bytes: Buffer.from(record.packed.bytes, 'base64') });
      this.packedEvents += record.packed.events;
    } else this.events.restore(record);
  }

  private get size(): number {
    return this.packedEvents + this.events.size;
  }

  private *merge(horizon: number): Generator<TraceEvent[]> {
    const due = this.packed.filter(({ earliest }) => earliest < horizon);
    this.packed = this.packed.filter(({ earliest }) => earliest >= horizon);
    // A turn looks at all that is left from the last, so it waits for as many again.
    let enough = 2 * this.events.size + EVENTS_A_TURN;
    for (const packed of due.sort((left, right) => left.earliest - right.earliest)) {
      if (this.events.size >= enough) {
        yield* this.events.releaseInBatches(packed.earliest);
        enough = 2 * this.events.size + EVENTS_A_TURN;
      }
      this.unpack(packed);
    }
    yield* this.events.releaseInBatches(horizon);
  }

  private unpackAll(): void {
    for (const packed of this.packed.splice(0)) this.unpack(packed);
  }

  private unpack({ bytes, events, settled }: Packed): void {
    this.packedEvents -= events;
    const records = new Unpacker(packedOfMessage(bytes));
    while (records.hasMore) {
      const trace = unpackTrace(records);
      const key = keyOf(trace);
      if (trace.settlesAt < settled || this.received.has(key)) continue;
      if (trace.isPreview) this.previews.set(key, trace);
      else {
        if (this.previews.size > 0) this.previews.delete(key);
        this.received.set(key, trace.settlesAt);
        this.events.add(trace);
      }
    }
  }

  private forgetSettled(): void {
    const { received, previews, settled, mostHeld } = this;
    for (const [key, settlesAt] of received) if (settlesAt < settled || received.size > mostHeld) received.delete(key);
    for (const [key, { settlesAt }] of previews) if (settlesAt < settled) previews.delete(key);
  }
}

function keyOf({ id, part }: TracePart): string {
  return part === 0 ? id : `${id}/${part}`;
}
