import type { TraceEvent } from '@kneepoint/trace';
import { HeldDetails, NO_DETAILS, type DetailPlace } from './held-details';
import { NO_LABEL, type Label } from './labels';
import { scratchIds } from './scratch';

/** An event's place in the order of coming, which stays the same while it is held. It wraps round at 32 bits. */
export type EventId = number;

/** Where each number lies among an event's, after its arrival. */
const START = 1;
const END = 2;
const DETAILS = 3;
const WIDTH = 4;

/**
 * One system's events that have yet to be summed. Their times lie side by side in one array: as objects they would
 * outlive several collections of garbage, and cost more to free than to sum.
 */
export class HeldEvents {
  count = 0;
  private times: Float64Array;
  private readonly labels: Label[] = [];
  /** How much of the arrays is in use. They never shrink, since growing them again costs more than the rest. */
  private length = 0;
  private first: EventId = 0;
  /** Those that ended before this have been dropped, though some may still lie among the rest. */
  private horizon = -Infinity;

  constructor(
    readonly details = new HeldDetails(),
    capacity = 16,
  ) {
    this.times = new Float64Array(WIDTH * capacity);
  }

  arrive(id: EventId): number {
    return this.times[WIDTH * ((id - this.first) | 0)] ?? NaN;
  }

  /** NaN if it is unknown. */
  start(id: EventId): number {
    return this.times[WIDTH * ((id - this.first) | 0) + START] ?? NaN;
  }

  end(id: EventId): number {
    return this.times[WIDTH * ((id - this.first) | 0) + END] ?? NaN;
  }

  detailPlace(id: EventId): DetailPlace {
    return this.times[WIDTH * ((id - this.first) | 0) + DETAILS] ?? NO_DETAILS;
  }

  /** From 0, until events are next dropped. It is below `extent`. */
  indexOf(id: EventId): number {
    return (id - this.first) | 0;
  }

  get extent(): number {
    return this.length;
  }

  label(id: EventId): Label {
    return this.labels[(id - this.first) | 0] ?? NO_LABEL;
  }

  add(event: TraceEvent, label: Label): EventId {
    return this.addTimes(label, event.arrive, event.start ?? NaN, event.end, this.details.add(event));
  }

  addTimes(label: Label, arrive: number, start: number, end: number, place: DetailPlace): EventId {
    const index = this.length++;
    this.labels[index] = label;
    if (WIDTH * index === this.times.length) {
      const larger = new Float64Array(2 * this.times.length);
      larger.set(this.times);
      this.times = larger;
    }
    this.times[WIDTH * index] = arrive;
    this.times[WIDTH * index + START] = start;
    this.times[WIDTH * index + END] = end;
    this.times[WIDTH * index + DETAILS] = place;
    this.count++;
    return (this.first + index) | 0;
  }

  undoAdd(): void {
    this.length--;
    this.count--;
  }

  /** Without its details. */
  toEvent(id: EventId, system: string, job: string): TraceEvent {
    const start = Number.isNaN(this.start(id)) ? undefined : this.start(id);
    return { system, job, ...this.label(id), arrive: this.arrive(id), start, end: this.end(id) };
  }

  toWholeEvent(id: EventId, system: string, job: string): TraceEvent {
    const event = this.toEvent(id, system, job);
    const place = this.detailPlace(id);
    return place === NO_DETAILS ? event : { ...event, calls: this.details.calls(place), ...this.details.marks(place) };
  }

  /** In the order they came, and in scratch memory. */
  begunBefore(time: number): Int32Array {
    const { times, first, horizon } = this;
    const begun = scratchIds.take(this.count);
    let count = 0;
    for (let index = 0; index < this.length; index++)
      if ((times[WIDTH * index] ?? NaN) < time && (times[WIDTH * index + END] ?? NaN) >= horizon)
        begun[count++] = first + index;
    return begun.subarray(0, count);
  }

  some(holds: (label: Label, id: EventId) => boolean): boolean {
    for (let id = this.first; id < this.first + this.length; id++)
      if (holds(this.label(id), id) && this.end(id) >= this.horizon) return true;
    return false;
  }

  /** Returns the earliest arrival among the rest. */
  dropEndedBefore(time: number): number {
    const { times, labels } = this;
    let earliest = Infinity;
    let firstPlace = NO_DETAILS;
    let dropped = 0;
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const arrive = times[WIDTH * index] ?? NaN;
      if ((times[WIDTH * index + END] ?? NaN) >= time) {
        kept++;
        if (arrive < earliest) earliest = arrive;
        firstPlace = Math.min(firstPlace, times[WIDTH * index + DETAILS] ?? NO_DETAILS);
      } else if (kept === 0) dropped++;
    }
    times.copyWithin(0, WIDTH * dropped, WIDTH * this.length);
    for (let index = dropped; index < this.length; index++) labels[index - dropped] = labels[index] ?? NO_LABEL;
    this.length -= dropped;
    this.first = (this.first + dropped) | 0;
    this.count = kept;
    this.horizon = time;
    this.details.dropBefore(firstPlace);
    return earliest;
  }
}
