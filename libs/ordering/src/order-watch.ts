import { TOLERABLE_STRAGGLERS } from '@kneepoint/priors';
import type { TraceEvent } from '@kneepoint/trace';

/** Notices events that trail the newest by more than a tolerance. */
export class OrderWatch {
  /** Whether sorting would change nothing that matters. */
  isInOrder = true;
  newest = -Infinity;
  hasSeveralJobs = false;
  private readonly systems = new Map<string, { newest: number; oneAhead: number }>();
  private firstJob: string | undefined;
  private events = 0;
  private stragglers = 0;

  constructor(private readonly tolerance: number) {}

  /** Whether it could be a live stream, in which each system keeps its own clock. */
  get isNearlyInOrder(): boolean {
    return this.stragglers <= Math.max(TOLERABLE_STRAGGLERS.count, TOLERABLE_STRAGGLERS.share * this.events);
  }

  add(events: readonly TraceEvent[]): void {
    const { tolerance } = this;
    let { newest } = this;
    let name: string | undefined;
    let clock = { newest, oneAhead: newest };
    for (const { system, end } of events) {
      if (system !== name) {
        name = system;
        clock = this.clockOf(system);
      }
      if (end > newest) newest = end;
      else if (end < newest - tolerance) this.isInOrder = false;
      // The second newest sets the pace, so that one wild time does not make stragglers of all the rest.
      if (end < clock.newest - tolerance) this.stragglers++;
      else if (end > clock.newest) clock.newest = Math.min(end, clock.oneAhead);
      if (end > clock.oneAhead) clock.oneAhead = end;
    }
    this.newest = newest;
    this.events += events.length;
    this.firstJob ??= events[0]?.job;
    this.hasSeveralJobs ||= events.some(({ job }) => job !== this.firstJob);
  }

  private clockOf(system: string): { newest: number; oneAhead: number } {
    const clock = this.systems.get(system) ?? { newest: -Infinity, oneAhead: -Infinity };
    this.systems.set(system, clock);
    return clock;
  }
}
