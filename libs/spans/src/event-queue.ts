import { compareKeys, sortNearly, type TraceEvent } from '@kneepoint/trace';
import { compareEvents } from './event-order';

/** Events that wait to be given in order. Their ends are kept side by side, so that a sort seldom has to fetch one. */
export class EventQueue {
  private events: TraceEvent[] = [];
  private ends: number[] = [];
  private traceIds: string[] = [];

  get size(): number {
    return this.events.length;
  }

  add(event: TraceEvent, traceId: string, end = event.end): void {
    this.events.push(event);
    this.ends.push(end);
    this.traceIds.push(traceId);
  }

  /** Two traces of one user can have events that are timed alike. Those come in order of the traces' ids. */
  takeEndedBefore(time: number): TraceEvent[] {
    const { events, ends, traceIds } = this;
    const eventAt = (index: number): TraceEvent => events[index] as TraceEvent;
    this.events = [];
    this.ends = [];
    this.traceIds = [];
    const ended: number[] = [];
    for (let index = 0; index < events.length; index++) {
      const end = ends[index] ?? 0;
      if (end < time) ended.push(index);
      else this.add(eventAt(index), traceIds[index] ?? '', end);
    }
    const compare = (left: number, right: number): number =>
      Math.sign((ends[left] ?? 0) - (ends[right] ?? 0)) ||
      compareEvents(eventAt(left), eventAt(right)) ||
      compareKeys(traceIds[left] ?? '', traceIds[right] ?? '');
    return sortNearly(ended, compare).map(eventAt);
  }
}
