export interface Task {
  name: string;
  /** The kernel's thread id; 0 is the idle task. */
  id: number;
}

/** What a task goes on to when it leaves a CPU. */
export type Departure = 'runnable' | 'blocked' | 'sleeping' | 'exited';

export type SchedulerRecord =
  | { type: 'switch'; time: number; cpu: string; previous: Task; departure: Departure; next: Task }
  | { type: 'wakeup'; time: number; task: Task };

/** From the kernel's state letters, such as R+ (preempted) or D|K (uninterruptible, but killable). */
export function departureFor(state: string): Departure | undefined {
  if (state.startsWith('R')) return 'runnable';
  // D|N is how older kernels print an idle worker, which waits for no device.
  if (state.startsWith('D')) return state.includes('N') ? 'sleeping' : 'blocked';
  if (/^[XZx]/.test(state)) return 'exited';
  return /^[SITtPW]/.test(state) ? 'sleeping' : undefined;
}
