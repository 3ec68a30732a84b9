export interface Task {
  name: string;
  /** The kernel's thread id; 0 is the idle task. */
  id: number;
}

/** What a task goes on to when it leaves a CPU. */
export type Departure = 'runnable' | 'blocked' | 'sleeping' | 'exited';

/** The kernel reports most wake-ups twice, as `waking` and then as `woken`; a trace may hold either or both. */
export type WakeupStage = 'waking' | 'woken' | 'new';

/** When a line was recorded, and on which CPU. */
export interface Moment {
  time: number;
  cpu: string;
}

export type SchedulerRecord = Moment &
  (
    | { type: 'switch'; previous: Task; departure: Departure; next: Task }
    | { type: 'wakeup'; task: Task; stage: WakeupStage }
    | { type: 'request'; device: string; taskId: number }
    | { type: 'completion'; device: string }
  );

/** A tracer's word that it dropped records. It does not always know how many. */
export interface Loss {
  type: 'lost';
  count: number | undefined;
}

/** Nothing for a line that is sound but says nothing about scheduling. */
export type SchedulerLine = SchedulerRecord | Loss | { problem: string } | undefined;
