/**
 * Scheduler records to events. A task is a job: runnable is the `cpu` queue, running is its service, uninterruptible
 * sleep is a disk, and an interaction lasts from a wake-up out of ordinary sleep to the next such sleep.
 *
 * Each turn on a CPU is one event, so a preempted task goes from `cpu` to `cpu`, as in Moore's matrix for MTS.
 */
import { TERMINAL, type EventKind, type TraceEvent } from '@kneepoint/trace';
import { DeviceFinder, noteRequest, type DeviceUse } from './device-finder';
import { stationOf } from './device-stations';
import type { Departure, Moment, SchedulerRecord, Task } from './records';

/** `sched_waking` can come just before the switch that puts its task to sleep, when another CPU does the waking. */
const LONGEST_RACE = 0.0001;

interface TaskState extends DeviceUse {
  job: string;
  phase: 'unknown' | 'running' | Departure;
  /** When it joined its present station. */
  arrived: number;
  started: number;
  /** When its interaction began; absent while it sleeps, or if the trace missed that moment. */
  requested: number | undefined;
  /** When it was last woken while still on a CPU. */
  wokenEarly: number;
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
  private readonly devices = new DeviceFinder();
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

  get size(): number {
    return this.tasks.size;
  }

  add(record: SchedulerRecord): void {
    // CPUs' clocks differ by a little, and a stay must not end before it begins.
    this.now = Math.max(this.now, record.time);
    if (record.type === 'switch') this.addSwitch(record);
    else if (record.type === 'completion') this.devices.addCompletion(record.device, record);
    else if (record.type === 'request') {
      const task = this.tasks.get(record.taskId);
      if (task) noteRequest(task, record.device);
    } else {
      const task = this.stateOf(record.task);
      // The kernel also reports waking a task that has not yet got to sleep.
      if (task?.phase === 'running') task.wokenEarly = record.stage === 'waking' ? this.now : -Infinity;
      else if (task && task.phase !== 'runnable') this.wake(task, record);
    }
  }

  private addSwitch(record: SchedulerRecord & { type: 'switch' }): void {
    const previous = this.stateOf(record.previous);
    const next = this.stateOf(record.next);
    if (previous) this.switchOut(previous, record.cpu, record.departure);
    if (record.departure === 'exited') this.tasks.delete(record.previous.id);
    if (next) this.switchIn(next);
    this.lastSwitch.set(record.cpu, this.now);
  }

  /** A task stays chosen under whatever name it takes later. */
  private stateOf({ id, name }: Task): TaskState | undefined {
    let task = this.tasks.get(id);
    if (!task && id !== 0 && this.isChosen(name)) {
      // Joined, because a template would keep the whole chunk of text that the name was cut from.
      const job = [name, id].join(':');
      task = {
        job,
        phase: 'unknown',
        arrived: this.now,
        started: this.now,
        requested: undefined,
        wokenEarly: -Infinity,
        asked: [],
        lastAwaited: undefined,
      };
      this.tasks.set(id, task);
    }
    return task;
  }

  private wake(task: TaskState, wakeup?: Moment): void {
    if (task.phase === 'blocked') {
      const stay = this.stay(task, 'disk', task.arrived);
      stay.station = stationOf(this.devices.find(task, task.arrived, wakeup));
      this.emit(stay);
    } else task.requested = this.now;
    task.phase = 'runnable';
    task.arrived = this.now;
  }

  private switchIn(task: TaskState): void {
    const isAsleep = task.phase === 'sleeping' || task.phase === 'blocked';
    if (isAsleep && task.arrived - task.wokenEarly <= LONGEST_RACE) {
      // It has been waiting for a CPU ever since it left one.
      if (task.phase === 'sleeping') task.requested = task.arrived;
    } else if (isAsleep) {
      this.gaps.wakeups++;
      this.wake(task);
    } else if (task.phase === 'running') {
      this.dropTurn(task);
    }
    task.phase = 'running';
    task.started = this.now;
    task.wokenEarly = -Infinity;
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
      task.lastAwaited = undefined;
      if (task.asked.length > 0) task.asked = [];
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
