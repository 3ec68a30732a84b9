/**
 * A stream of spans to the events that a file of the same spans would give, within one process. A trace's events are
 * held until no trace still open could have an earlier one.
 */
import type { TraceEvent } from '@kneepoint/trace';
import { groupBySystem, splitBySystem } from './assembled-trace';
import { OpenTraces, type AssemblerOptions } from './open-traces';
import { SettlingEvents } from './settling-events';
import type { Span } from './span';
import { SpanTally } from './tally';

export class TraceAssembler {
  private readonly traces: OpenTraces;
  private readonly events: SettlingEvents;
  /** The time of the last release, unless spans have come since. */
  private releasedAt: number | undefined;

  constructor(private readonly options: AssemblerOptions) {
    this.traces = new OpenTraces(options);
    this.events = new SettlingEvents(options);
  }

  /** The share of the limit in use. Above 1, the next `release` makes room. */
  get fullness(): number {
    return Math.max(this.traces.size, this.events.size) / this.options.spanLimit;
  }

  /** `heard` is the stream's time when the span came. Returns false if that was too late. */
  add(span: Span, heard: number): boolean {
    this.releasedAt = undefined;
    return this.traces.add(span, heard);
  }

  /** The events that are settled, now that all of the stream has been read up to `time`. */
  release(time: number): TraceEvent[] {
    if (time === this.releasedAt) return [];
    this.releasedAt = time;
    const { traces, events } = this;
    for (const trace of [...traces.assemble(time), ...traces.makeRoom(time)].flatMap(splitBySystem)) events.add(trace);
    const settled = events.release(traces.horizon(time));
    const horizon = events.horizonWithin(this.options.spanLimit);
    return horizon === -Infinity ? settled : settled.concat(events.release(horizon));
  }

  /**
   * The events still to come if the stream ended now, less those of traces that began after `begunBy`. Nothing changes,
   * so later spans still join their traces.
   */
  preview(tally = new SpanTally(), begunBy = Infinity): TraceEvent[] {
    const begun = [...this.traces.preview(tally, ({ start }) => start <= begunBy)];
    const bySystem = groupBySystem(begun.flatMap(splitBySystem));
    const systems = new Set([...this.events.systems, ...bySystem.keys()]);
    return [...systems].flatMap((system) => this.events.preview(system, bySystem.get(system) ?? []));
  }

  /** What `takeTally` would give. */
  get tallied(): SpanTally {
    return this.traces.tally;
  }

  /** What has been counted since the last call. */
  takeTally(): SpanTally {
    return this.traces.takeTally();
  }
}
