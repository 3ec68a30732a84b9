/** Batches of spans, as exporters send them, to the events that a file of the same spans would give. */
import { HousekeepingFilter } from '@kneepoint/housekeeping';
import { SECOND, SpanTally, TraceAssembler, findingsOfTally, type AssemblerOptions, type Span } from '@kneepoint/spans';
import { type TraceEvent } from '@kneepoint/trace';
import { finding, type Finding } from '@kneepoint/wording';
import { ArrivalClock } from './arrival-clock';

/** In seconds: twice the time for which OpenTelemetry's tracers gather a batch. Newer spans may not all have come. */
const BATCHING = 10;

/** Beyond this, as when a recording is sent at full speed, traces wait by their own times alone. */
const FULLNESS_TO_HURRY = 0.5;

export interface Preview {
  /** Those not yet taken, up to a time by which every exporter should have sent its spans. */
  events: TraceEvent[];
  /** Of all the spans so far. */
  findings: Finding[];
  /** Nothing is left out, so another preview would be the same until more spans come. */
  isWhole: boolean;
}

export class ReceivedTraces {
  private readonly assembler: TraceAssembler;
  private readonly housekeeping: HousekeepingFilter;
  private readonly clock: ArrivalClock;
  private settled: TraceEvent[] = [];

  /** `now` gives the time in microseconds, from any origin. */
  constructor(
    private readonly options: AssemblerOptions,
    private readonly now = (): number => 1000 * performance.now(),
  ) {
    this.assembler = new TraceAssembler(options);
    this.housekeeping = new HousekeepingFilter(options);
    this.clock = new ArrivalClock(options.traceWait * SECOND);
  }

  /** Settled events are not being taken. */
  get isFull(): boolean {
    return this.settled.length >= this.options.spanLimit;
  }

  /** Returns how many came after their trace was assembled. */
  add(spans: readonly Span[]): number {
    const now = this.now();
    const { isRepeat } = this.clock.hear(spans, now);
    // A repeat must not keep its traces open, since no later event can settle before theirs.
    const time = isRepeat ? -Infinity : this.clock.slowestAt(now);
    let late = 0;
    for (const span of spans) if (!this.assembler.add(span, Math.max(time, span.end))) late++;
    if (this.assembler.fullness > 1) this.settle();
    return late;
  }

  /** The events that have settled since the last call, in order. */
  take(): TraceEvent[] {
    this.settle();
    return this.settled.splice(0);
  }

  /** To be called straight after `take`. With `isLast`, no more spans will come. */
  preview({ isLast = false } = {}): Preview {
    const now = this.now();
    const allowance = Math.min(BATCHING, this.options.traceWait) * SECOND;
    const isWhole = isLast || this.clock.silenceAt(now) >= allowance;
    const until = isWhole ? Infinity : this.clock.fastestAt(now) - allowance;
    const tally = SpanTally.restore(structuredClone(this.assembler.tallied.save()));
    const open = this.assembler.preview(tally, until).filter(({ end }) => end * SECOND <= until);
    const events = this.housekeeping.previewAll(open);
    // A copy of a tally lacks the ids that show a sampler.
    const share = tally.ids.share ? undefined : this.assembler.tallied.ids.share;
    const sampler = share ? [finding('unmarked-sampling', { share })] : [];
    return { events, findings: [...this.findingsOf(tally), ...sampler, ...this.housekeeping.findings()], isWhole };
  }

  /** For a log: what has been found since the last call. Previews then count from here too. */
  takeFindings(): Finding[] {
    return [...this.findingsOf(this.assembler.takeTally()), ...this.housekeeping.freshFindings()];
  }

  private findingsOf(tally: SpanTally): Finding[] {
    if (tally.isEmpty) return [];
    const { spans, traces, interactions } = tally;
    return [finding('spans-read', { spans, traces, interactions }), ...findingsOfTally(tally, this.options)];
  }

  private settle(): void {
    const hurried = this.assembler.fullness > FULLNESS_TO_HURRY ? this.clock.latest : -Infinity;
    const events = this.assembler.release(Math.max(this.clock.slowestAt(this.now()), hurried));
    this.settled = this.settled.concat(this.housekeeping.add(events));
  }
}
