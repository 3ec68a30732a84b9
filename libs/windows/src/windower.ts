import type { TraceEvent } from '@kneepoint/trace';
import { DEFAULT_WINDOW_OPTIONS, type WindowOptions } from './options';
import { reportOverLimit } from './over-limit';
import type { HandOver } from './piece';
import { addSkipped, noneSkipped, type Skipped } from './skipped';
import type { WindowSummary } from './summary';
import { SystemWindows, type PackedSystem, type SavedSystem } from './system-windows';

/** Turns events into window summaries. Each system keeps its own event time, so none holds back or expires another. */
export class Windower {
  private readonly options: WindowOptions;
  private readonly systems = new Map<string, SystemWindows>();
  private closed: WindowSummary[] = [];
  private totals = noneSkipped();

  /** With `handOver`, every piece that it takes must have its sums before `finish`, `preview` or `save`. */
  constructor(
    options: Partial<WindowOptions> = {},
    private readonly handOver?: HandOver,
  ) {
    this.options = { ...DEFAULT_WINDOW_OPTIONS, onOverLimit: options.onExcess, ...options };
    const { length } = this.options;
    if (length !== 'all' && !(length >= 0.001 && length < Infinity)) {
      throw new RangeError(`A window must last at least 1 ms, not ${length} s`);
    }
  }

  /** What the closed windows had to skip; after `finish`, everything that was skipped. */
  get skipped(): Skipped {
    return this.totals;
  }

  /** The most events, or jobs, that any one system holds. */
  get largestSystem(): number {
    let largest = 0;
    for (const { size } of this.systems.values()) largest = Math.max(largest, size);
    return largest;
  }

  /** Returns the windows that these events close. */
  add(events: Iterable<TraceEvent>): WindowSummary[] {
    let system: string | undefined;
    let windows: SystemWindows | undefined;
    for (const event of events) {
      if (!windows || event.system !== system) {
        system = event.system;
        const hasRoom = this.systems.size < this.options.limits.systems || this.systems.has(system);
        windows = hasRoom ? this.windowsOf(system) : undefined;
      }
      if (windows) windows.add(event);
      else reportOverLimit('systems', event, this.options);
    }
    return this.takeClosed();
  }

  /** Returns the windows that were waiting only for sums which are known by now. */
  takeSums(): WindowSummary[] {
    for (const windows of this.systems.values()) windows.takeSums();
    return this.takeClosed();
  }

  /** Counts an unreadable record against its system, or against every system when nothing says whose it was. */
  countMalformed(system?: string): void {
    this.totals.malformed++;
    if (system !== undefined) this.systems.get(system)?.countMalformed();
    else for (const windows of this.systems.values()) windows.countMalformed();
  }

  /** The input has ended: returns the windows still open. */
  finish(): WindowSummary[] {
    for (const windows of this.systems.values()) this.addToTotals(windows.finish());
    this.systems.clear();
    return this.takeClosed();
  }

  /** The windows that `finish` would give for one system, after any `last` events of its. Nothing changes. */
  preview(system: string, last: readonly TraceEvent[] = []): WindowSummary[] {
    const saved = this.systems.get(system)?.save(0);
    const summaries: WindowSummary[] = [];
    const options = { ...this.options, onOverLimit: () => undefined };
    const copy = new SystemWindows(system, options, (summary) => summaries.push(summary));
    if (saved) copy.restore(saved);
    for (const event of last) copy.add(event);
    copy.finish();
    return summaries;
  }

  forget(system: string): void {
    this.systems.delete(system);
  }

  /** One system at a time, as plain data. Restored under the same options, each goes on exactly as it would have. */
  *save(): Generator<SavedSystem> {
    for (const { saved } of this.savePacked(Infinity)) yield saved;
  }

  /** The same, but a system that holds more than `mostPlain` events gives them as bytes. */
  *savePacked(mostPlain: number): Generator<PackedSystem> {
    for (const windows of this.systems.values()) yield windows.save(mostPlain);
  }

  restore(saved: SavedSystem, packed: Uint8Array[] = []): void {
    this.windowsOf(saved.system).restore({ saved, packed });
  }

  private windowsOf(system: string): SystemWindows {
    let windows = this.systems.get(system);
    if (!windows) {
      const emit = (summary: WindowSummary): void => {
        this.closed.push(summary);
        this.addToTotals(summary.skipped);
      };
      windows = new SystemWindows(system, this.options, emit, this.handOver);
      this.systems.set(system, windows);
    }
    return windows;
  }

  private addToTotals(skipped: Skipped): void {
    // Malformed records are totalled as they come, since one may be counted against several systems.
    this.totals = addSkipped(this.totals, { ...skipped, malformed: 0 });
  }

  private takeClosed(): WindowSummary[] {
    const { closed } = this;
    this.closed = [];
    return closed;
  }
}
