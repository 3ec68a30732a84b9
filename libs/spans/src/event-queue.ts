import { compareKeys, orderOfTimes, type TraceEvent } from '@kneepoint/trace';
import { compareEvents } from './event-order';

export interface QueuedEvent {
  event: TraceEvent;
  traceId: string;
}

/**
 * Events that wait to be given in order, whether from a file or a topic. Their ends are kept side by side, so that a sort
 * seldom has to fetch one.
 */
export class EventQueue {
  private events: TraceEvent[] = [];
  private ends: number[] = [];
  private traceIds: string[] = [];

  get size(): number {
    return this.events.length;
  }

  add(event: TraceEvent, traceId: string): void {
    this.append(event, event.end, traceId);
  }

  /** In the order in which they were added. */
  *entries(): Generator<QueuedEvent> {
    for (const [index, event] of this.events.entries()) yield { event, traceId: this.traceIds[index] ?? '' };
  }

  /** Two traces of one user can have events that are timed alike. Those come in order of the traces' ids. */
  takeEndedBefore(time: number): TraceEvent[] {
    if (!this.ends.some((end) => end < time)) return [];
    const { events, ends, traceIds } = this.splitOff(time);
    const eventAt = (index: number): TraceEvent => events[index] as TraceEvent;
    const breakTie = (left: number, right: number): number =>
      compareEvents(eventAt(left), eventAt(right)) || compareKeys(traceIds[left] ?? '', traceIds[right] ?? '');
    return orderOfTimes(ends, breakTie).map(eventAt);
  }

  private append(event: TraceEvent, end: number, traceId: string): void {
    const index = this.size;
    this.events[index] = event;
    this.ends[index] = end;
    this.traceIds[index] = traceId;
  }

  private splitOff(time: number): EventQueue {
    const { events, ends, traceIds } = this;
    const ended = new EventQueue();
    // New lists, since the garbage collector must keep a note of each young event that is put in an old one.
    this.events = [];
    this.ends = [];
    this.traceIds = [];
    for (let index = 0; index < events.length; index++) {
      const end = ends[index] ?? 0;
      const queue = end < time ? ended : this;
      queue.append(events[index] as TraceEvent, end, traceIds[index] ?? '');
    }
    return ended;
  }
}
