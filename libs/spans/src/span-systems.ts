/** What is kept for each system while files of spans are read, so that none is judged by another's spans. */
import type { MarkedEvent } from '@kneepoint/housekeeping';
import { InputError, LIMITS, TERMINAL, addSpanFlaws, compareKeys, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, inSystem, type Finding } from '@kneepoint/wording';
import type { Span, SpanOptions } from './span';
import { systemOfSpan } from './system-of-span';
import { SpanTally, type Tallies } from './tally';
import { findingsOfTally } from './tally-findings';
import { eventsOfTrace } from './trace-events';

export class SpanSystems implements Tallies {
  private readonly tallies = new Map<string, SpanTally>();
  /** Spans skipped that no event has yet told of. */
  private readonly oversized = new Map<string, number>();

  constructor(private readonly options: SpanOptions) {}

  get totals(): Pick<SpanTally, 'spans' | 'traces' | 'interactions'> {
    const totals = { spans: 0, traces: 0, interactions: 0 };
    for (const { spans, traces, interactions } of this.tallies.values()) {
      totals.spans += spans;
      totals.traces += traces;
      totals.interactions += interactions;
    }
    return totals;
  }

  get looksSampled(): boolean {
    return [...this.tallies.values()].some(({ ids }) => ids.share !== undefined);
  }

  of(system: string): SpanTally {
    const known = this.tallies.get(system);
    if (known) return known;
    if (this.tallies.size >= LIMITS.systems) throw new InputError(READING_PROBLEMS.tooManySystems(LIMITS.systems));
    const tally = new SpanTally();
    this.tallies.set(system, tally);
    return tally;
  }

  /** To be called before `eventsOf` is given the rest of its trace. */
  skipOversized(span: Span): void {
    const system = systemOfSpan(span, this.options);
    this.of(system).oversized++;
    this.oversized.set(system, (this.oversized.get(system) ?? 0) + 1);
  }

  eventsOf(trace: readonly Span[]): MarkedEvent[] {
    const events = eventsOfTrace(trace, this.options, this);
    if (this.oversized.size === 0) return events;
    for (const [system, oversized] of this.oversized) {
      const last = events.findLast((event) => event.system === system);
      if (!last) continue;
      addSpanFlaws(last, { oversized });
      this.oversized.delete(system);
    }
    return events;
  }

  /** Where spans are split by an attribute, each names its system. */
  findings(): Finding[] {
    const isSplit = this.options.systemAttribute !== undefined;
    const byName = [...this.tallies].sort(([left], [right]) => compareKeys(left, right));
    return byName.flatMap(([system, tally]) =>
      findingsOfTally(tally, this.options).map((found) => (isSplit ? inSystem(found, system) : found)),
    );
  }

  /** Marks the interactions of each system whose trace ids, so far, look sampled. */
  markSampled(events: TraceEvent[]): TraceEvent[] {
    const shares = new Map<string, number | undefined>();
    for (const event of events) {
      if (event.kind !== TERMINAL) continue;
      if (!shares.has(event.system)) shares.set(event.system, this.of(event.system).ids.share);
      const share = shares.get(event.system);
      if (share !== undefined) event.sampling = share;
    }
    return events;
  }
}
