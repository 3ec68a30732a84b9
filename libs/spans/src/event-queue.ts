import { compareKeys, type TraceEvent } from '@kneepoint/trace';
import { compareEvents } from './event-order';
import { orderOfTimes } from './order-of-times';

export interface QueuedEvent {
  event: TraceEvent;
  traceId: string;
}

/**
 * Events that wait to be given in order, whether from a file or a topic. Their ends are kept side by side, so that a sort
 * seldom has to fetch one.
 */
export class EventQueue {
  private readonly events: TraceEvent[] = [];
  private readonly ends: number[] = [];
  private readonly traceIds: string[] = [];

  get size(): number {
    return this.events.length;
  }

  add(event: TraceEvent, traceId: string): void {
    this.events.push(event);
    this.ends.push(event.end);
    this.traceIds.push(traceId);
  }

  /** In the order in which they were added. */
  *entries(): Generator<QueuedEvent> {
    for (const [index, event] of this.events.entries()) yield { event, traceId: this.traceIds[index] ?? '' };
  }

  /** Two traces of one user can have events that are timed alike. Those come in order of the traces' ids. */
  takeEndedBefore(time: number): TraceEvent[] {
    const { events, ends, traceIds } = this.splitOff(time);
    if (events.length === 0) return [];
    const eventAt = (index: number): TraceEvent => events[index] as TraceEvent;
    const breakTie = (left: number, right: number): number =>
      compareEvents(eventAt(left), eventAt(right)) || compareKeys(traceIds[left] ?? '', traceIds[right] ?? '');
    return orderOfTimes(ends, breakTie).map(eventAt);
  }

  private splitOff(time: number): EventQueue {
    const { events, ends, traceIds } = this;
    const ended = new EventQueue();
    let kept = 0;
    for (let index = 0; index < events.length; index++) {
      const event = events[index] as TraceEvent;
      const end = ends[index] ?? 0;
      const traceId = traceIds[index] ?? '';
      if (end < time) {
        ended.add(event, traceId);
        continue;
      }
      events[kept] = event;
      ends[kept] = end;
      traceIds[kept] = traceId;
      kept++;
    }
    events.length = kept;
    ends.length = kept;
    traceIds.length = kept;
    return ended;
  }
}
