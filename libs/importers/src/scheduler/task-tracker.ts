/**
 * Scheduler records to events. A task is a job: runnable is the `cpu` queue, running is its service, uninterruptible
 * sleep is `disk`, and an interaction lasts from a wake-up out of ordinary sleep to the next such sleep.
 *
 * Each turn on a CPU is one event, so a preempted task goes from `cpu` to `cpu`, as in Moore's matrix for MTS.
 */
import { TERMINAL, type EventKind, type TraceEvent } from '@kneepoint/trace';
import type { Departure, SchedulerRecord, Task } from './records';

interface TaskState {
  job: string;
  phase: 'unknown' | 'running' | Departure;
  /** When it joined its present station. */
  arrived: number;
  started: number;
  /** When its interaction began; absent while it sleeps, or if the trace missed that moment. */
  requested: number | undefined;
}

/** Records that the trace must have lost, by what had to be done about them. */
export interface Gaps {
  /** Taken to have woken when it was next run. */
  wakeups: number;
  /** Taken to have started at the CPU's previous switch. */
  switchesIn: number;
  /** The turn, and the interaction around it, are dropped. */
  turns: number;
}

export class TaskTracker {
  readonly gaps: Gaps = { wakeups: 0, switchesIn: 0, turns: 0 };
  turns = 0;
  private readonly tasks = new Map<number, TaskState>();
  private readonly lastSwitch = new Map<string, number>();
  private now = -Infinity;

  constructor(
    private readonly system: string,
    private readonly isChosen: (name: string) => boolean,
    private readonly emit: (event: TraceEvent) => void,
  ) {}

  /** Interactions begun and not yet ended. */
  get unfinished(): number {
    return [...this.tasks.values()].filter((task) => task.requested !== undefined).length;
  }

  add(record: SchedulerRecord): void {
    // CPUs' clocks differ by a little, and a stay must not end before it begins.
    this.now = Math.max(this.now, record.time);
    if (record.type === 'wakeup') {
      const task = this.stateOf(record.task);
      // The kernel also reports waking a task that has not yet got to sleep.
      if (task && task.phase !== 'running' && task.phase !== 'runnable') this.wake(task);
      return;
    }
    const [previous, next] = [this.stateOf(record.previous), this.stateOf(record.next)];
    if (previous) this.switchOut(previous, record.cpu, record.departure);
    if (record.departure === 'exited') this.tasks.delete(record.previous.id);
    if (next) this.switchIn(next);
    this.lastSwitch.set(record.cpu, this.now);
  }

  /** A task stays chosen under whatever name it takes later. */
  private stateOf({ id, name }: Task): TaskState | undefined {
    let task = this.tasks.get(id);
    if (!task && id !== 0 && this.isChosen(name)) {
      task = { job: `${name}:${id}`, phase: 'unknown', arrived: this.now, started: this.now, requested: undefined };
      this.tasks.set(id, task);
    }
    return task;
  }

  private wake(task: TaskState): void {
    if (task.phase === 'blocked') this.emit(this.stay(task, 'disk', task.arrived));
    else task.requested = this.now;
    task.phase = 'runnable';
    task.arrived = this.now;
  }

  private switchIn(task: TaskState): void {
    if (task.phase === 'sleeping' || task.phase === 'blocked') {
      this.gaps.wakeups++;
      this.wake(task);
    } else if (task.phase === 'running') {
      this.dropTurn(task);
    }
    task.phase = 'running';
    task.started = this.now;
  }

  private switchOut(task: TaskState, cpu: string, departure: Departure): void {
    if (task.phase === 'runnable') {
      this.gaps.switchesIn++;
      task.started = Math.max(task.arrived, this.lastSwitch.get(cpu) ?? -Infinity);
      task.phase = 'running';
    }
    if (task.phase === 'running') {
      this.turns++;
      this.emit(this.stay(task, 'cpu', task.arrived, task.started, cpu));
    } else if (task.phase !== 'unknown') {
      this.dropTurn(task);
    }

    if (departure === 'sleeping' || departure === 'exited') {
      if (task.requested !== undefined) this.emit(this.stay(task, TERMINAL, task.requested));
      task.requested = undefined;
    }
    task.phase = departure;
    task.arrived = this.now;
  }

  private dropTurn(task: TaskState): void {
    this.gaps.turns++;
    task.arrived = this.now;
    task.requested = undefined;
  }

  private stay({ job }: TaskState, kind: EventKind, arrive: number, start?: number, server?: string): TraceEvent {
    return { system: this.system, job, station: kind, kind, class: undefined, server, arrive, start, end: this.now };
  }
}
