/**
 * Keeps one wild timestamp from closing a system's windows and making all that follows late.
 *
 * An event far ahead of the rest is parked. If the next ones are ahead too, time really has jumped, as after a quiet
 * night, and they go on. If ordinary events resume, it waits until they reach it, or is skipped if they plainly never
 * will.
 */
import type { TraceEvent } from '@kneepoint/trace';
import { restoreEvent, saveEvent, saveTime, type SavedEvent, type SavedTime } from './saved-state';

const EVENTS_TO_CONFIRM = 3;
const MOST_PARKED = 1000;
export const A_DAY = 86_400;

export interface SavedJumpGuard {
  clock: SavedTime;
  streak: number[];
  parked: SavedEvent[];
}

export class JumpGuard {
  /** The newest end let through. */
  private clock = -Infinity;
  /** The ends of the latest events, while all of them have been ahead. */
  private streak: number[] = [];
  private parked: TraceEvent[] = [];

  constructor(
    private readonly leap: number,
    private readonly pass: (event: TraceEvent) => void,
    private readonly skip: () => void,
  ) {}

  add(event: TraceEvent): void {
    if (event.end <= this.clock + this.leap) {
      if (event.end > this.clock) this.clock = event.end;
      this.pass(event);
      if (this.parked.length > 0) this.review(this.clock + this.leap, true);
      return;
    }
    if (this.parked.length < MOST_PARKED) this.parked.push(event);
    else this.skip();
    this.streak.push(event.end);
    if (this.streak.length < EVENTS_TO_CONFIRM) return;
    // The median, so that a wild event among them does not set the pace.
    this.clock = this.streak.sort((left, right) => left - right)[EVENTS_TO_CONFIRM >> 1] ?? this.clock;
    this.review(this.clock + this.leap, false);
  }

  finish(): void {
    this.review(this.clock === -Infinity ? Infinity : this.clock + this.leap + A_DAY, true);
  }

  save(): SavedJumpGuard {
    return { clock: saveTime(this.clock), streak: [...this.streak], parked: this.parked.map(saveEvent) };
  }

  restore(system: string, { clock, streak, parked }: SavedJumpGuard): void {
    this.clock = Number(clock);
    this.streak = [...streak];
    this.parked = parked.map((event) => restoreEvent(system, event));
  }

  private review(reach: number, canSkip: boolean): void {
    const { parked } = this;
    this.streak = [];
    this.parked = [];
    for (const event of parked) {
      if (event.end <= reach) this.pass(event);
      else if (canSkip && event.end > this.clock + this.leap + A_DAY) this.skip();
      else this.parked.push(event);
    }
  }
}
