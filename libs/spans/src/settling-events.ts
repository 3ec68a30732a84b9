/** Holds the events of assembled traces, and gives each system's in the order and form that a file of its spans would. */
import { DEFAULT_SYSTEM, LIMITS, type TraceEvent } from '@kneepoint/trace';
import type { AssembledTrace } from './assembled-trace';
import { inSmallBatches, separateTwins } from './event-order';
import { EventQueue } from './event-queue';
import { IdSpread } from './id-spread';
import { SHARE_KEPT_WHEN_FULL } from './open-traces';
import { overrideSampling } from './sampling';
import { SECOND, type SpanOptions } from './span';
import { StationSpellings } from './station-spellings';

/** Without `system`, a record is of a stream that had only one. The first version saved no `traceId`. */
export type SavedEvents =
  | { event: TraceEvent; traceId?: string }
  | { system?: string; inferredSampling: number }
  | { system?: string; stations: string[] };

type Unsettled = Omit<AssembledTrace, 'settlesAt'>;

class SystemEvents {
  readonly held = new EventQueue();
  readonly spellings = new StationSpellings();
  inferredSampling: number | undefined;
  /** Begun afresh now and then, so that a change of sampler is noticed. */
  private ids = new IdSpread();

  addId(traceId: string): void {
    this.ids.add(traceId);
    if (!this.ids.isConclusive) return;
    this.inferredSampling = this.ids.share;
    this.ids = new IdSpread();
  }

  get sampling(): number | undefined {
    return this.ids.share ?? this.inferredSampling;
  }

  *release(horizon: number): Generator<TraceEvent[]> {
    const { spellings, sampling } = this;
    const sorted = this.held.takeEndedBefore(horizon / SECOND);
    for (const batch of inSmallBatches(sorted)) yield inFinalForm(batch, spellings, sampling);
  }

  preview(unsettled: readonly Unsettled[], sampling: number | undefined): TraceEvent[] {
    const copies = new EventQueue();
    for (const { event, traceId } of this.held.entries()) copies.add({ ...event }, traceId);
    for (const { id, events } of unsettled) for (const event of events) copies.add({ ...event }, id);
    const spellings = new StationSpellings().restore(this.spellings.save());
    return inFinalForm(copies.takeEndedBefore(Infinity), spellings, this.sampling ?? sampling);
  }
}

function inFinalForm(sorted: TraceEvent[], spellings: StationSpellings, sampling: number | undefined): TraceEvent[] {
  return overrideSampling(separateTwins(spellings.unify(sorted)), sampling);
}

export class SettlingEvents {
  /** How many are held. */
  size = 0;
  private readonly bySystem = new Map<string, SystemEvents>();

  constructor(private readonly options: Pick<SpanOptions, 'system' | 'sampling'>) {}

  get systems(): string[] {
    return [...this.bySystem.keys()];
  }

  /** The trace's events are of one system. */
  add({ id, events, hasRoot }: Unsettled): void {
    if (!events[0]) return;
    const system = this.eventsOf(events[0].system);
    if (hasRoot && this.options.sampling === undefined) system.addId(id);
    for (const event of events) system.held.add(event, id);
    this.size += events.length;
  }

  /** Those that end before `horizon`, in microseconds, a system at a time. */
  release(horizon: number): TraceEvent[] {
    return ([] as TraceEvent[]).concat(...this.releaseInBatches(horizon));
  }

  /** The same, a few at a time. All must be taken before anything else is asked of it. */
  *releaseInBatches(horizon: number): Generator<TraceEvent[]> {
    for (const [name, system] of this.bySystem) {
      for (const batch of system.release(horizon)) {
        this.size -= batch.length;
        yield batch;
      }
      // Windows refuse a system too many, so there is no need to remember it.
      if (this.bySystem.size > LIMITS.systems && system.held.size === 0) this.bySystem.delete(name);
    }
  }

  /** The horizon that makes room, if more than `limit` are held. */
  horizonWithin(limit: number): number {
    if (this.size <= limit) return -Infinity;
    const ends = new Float64Array(this.size);
    let count = 0;
    for (const { held } of this.bySystem.values()) for (const { event } of held.entries()) ends[count++] = event.end;
    const lastToGo = ends.sort()[Math.ceil(this.size - SHARE_KEPT_WHEN_FULL * limit) - 1] ?? Infinity;
    return Math.ceil(lastToGo * SECOND) + 1;
  }

  /** What a system would still give if these traces were its last. Nothing changes. */
  preview(system: string, last: readonly Unsettled[]): TraceEvent[] {
    const ids = new IdSpread();
    for (const { id, hasRoot } of last) if (hasRoot && this.options.sampling === undefined) ids.add(id);
    return (this.bySystem.get(system) ?? new SystemEvents()).preview(last, ids.share);
  }

  *save(): Generator<SavedEvents> {
    for (const [system, { held, sampling, spellings }] of this.bySystem) {
      yield* held.entries();
      if (sampling) yield { system, inferredSampling: sampling };
      const stations = spellings.save();
      if (stations.length > 0) yield { system, stations };
    }
  }

  restore(record: SavedEvents): void {
    if ('event' in record) {
      this.add({ id: record.traceId ?? '', events: [record.event], hasRoot: false });
      return;
    }
    const system = this.eventsOf(record.system ?? this.options.system ?? DEFAULT_SYSTEM);
    if ('stations' in record) system.spellings.restore(record.stations);
    else system.inferredSampling = record.inferredSampling;
  }

  private eventsOf(name: string): SystemEvents {
    const known = this.bySystem.get(name);
    if (known) return known;
    const system = new SystemEvents();
    this.bySystem.set(name, system);
    return system;
  }
}

export function isSavedEvents(record: object): record is SavedEvents {
  return 'event' in record || 'inferredSampling' in record || 'stations' in record;
}
