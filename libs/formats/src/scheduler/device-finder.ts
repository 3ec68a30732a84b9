/** Tells which device an uninterruptible sleep waited for, since the scheduler's own records do not say. */
import type { Moment } from './records';

/** An interrupt wakes its task within microseconds of the completion; a later wake-up has another cause. */
const LONGEST_INTERRUPT = 0.0002;

/** The devices to which a task has sent requests in its present interaction. */
export interface DeviceUse {
  /** Since its last wait, with the latest last. */
  asked: string[];
  lastAwaited?: string | undefined;
}

/** A wide stripe has dozens of members, and only the latest few can be what a task waits for. */
const MOST_ASKED = 64;

export function noteRequest({ asked }: DeviceUse, device: string): void {
  if (asked.at(-1) !== device) asked.push(device);
  if (asked.length > MOST_ASKED) asked.shift();
}

export class DeviceFinder {
  private readonly completedAt = new Map<string, number>();
  private readonly lastOnCpu = new Map<string, { device: string; time: number }>();

  addCompletion(device: string, { time, cpu }: Moment): void {
    this.completedAt.set(device, time);
    this.lastOnCpu.set(cpu, { device, time });
  }

  /** For a sleep that began at `since`. `wakeup` is absent if the trace missed it. */
  find(use: DeviceUse, since: number, wakeup: Moment | undefined): string | undefined {
    const device = this.lastToAnswer(use.asked.splice(0), since) ?? this.interrupting(wakeup) ?? use.lastAwaited;
    use.lastAwaited = device;
    return device;
  }

  /** Without completions it is the last one asked, which under a volume manager is the real disk. */
  private lastToAnswer(asked: string[], since: number): string | undefined {
    let found = asked.at(-1);
    let latest = since;
    for (const device of asked) {
      const time = this.completedAt.get(device) ?? -Infinity;
      if (time >= latest) {
        found = device;
        latest = time;
      }
    }
    return found;
  }

  /** A kernel worker often sends the request, and then only its completion leads to the task. */
  private interrupting(wakeup: Moment | undefined): string | undefined {
    const completion = wakeup && this.lastOnCpu.get(wakeup.cpu);
    return completion && wakeup.time - completion.time <= LONGEST_INTERRUPT ? completion.device : undefined;
  }
}
