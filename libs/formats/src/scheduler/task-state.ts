import type { Departure } from './records';

/** The bits of `prev_state`. Those above ZOMBIE have moved between releases, and are read in a way that suits all. */
const INTERRUPTIBLE = 1;
const UNINTERRUPTIBLE = 2;
const STOPPED = 4;
const TRACED = 8;
const DEAD = 16;
const ZOMBIE = 32;
const DEAD_OR_PARKED = 64;
const IDLE = 128;
const NO_LOAD = 1024;

/** From the kernel's state letters, such as R+ (preempted) or D|K (uninterruptible, but killable), or its number. */
export function departureFor(state: string): Departure | undefined {
  if (state.startsWith('R')) return 'runnable';
  // D|N is how older kernels print an idle worker, which waits for no device.
  if (state.startsWith('D')) return state.includes('N') ? 'sleeping' : 'blocked';
  if (/^[SITtPW]/.test(state)) return 'sleeping';
  if (/^[XZx]/.test(state)) return 'exited';
  return /^(?:\d{1,6}|0x[\da-f]{1,5})$/.test(state) ? departureForBits(Number(state)) : undefined;
}

function departureForBits(bits: number): Departure {
  if (bits & UNINTERRUPTIBLE) return bits & NO_LOAD ? 'sleeping' : 'blocked';
  if (bits & (DEAD | ZOMBIE | DEAD_OR_PARKED)) return 'exited';
  // Any higher bit alone is the mark of preemption.
  return bits & (INTERRUPTIBLE | STOPPED | TRACED | IDLE) ? 'sleeping' : 'runnable';
}
