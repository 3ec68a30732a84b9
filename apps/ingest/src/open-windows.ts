import { HousekeepingFilter, type SavedHousekeeping } from '@kneepoint/housekeeping';
import type { TraceEvent } from '@kneepoint/trace';
import {
  DEFAULT_WINDOW_OPTIONS,
  Windower,
  type HandOver,
  type SavedSystem,
  type WindowOptions,
  type WindowSummary,
} from '@kneepoint/windows';
import { MOST_PLAIN, inParts, isPart, joinParts, type SystemPart } from './system-parts';

/** A change to what is saved needs a new number. Older checkpoints are then rebuilt from the events. */
const CHECKPOINT_VERSION = 2;

/** The same without any system in parts. It is written whenever it will do, since an earlier release can take it over. */
const PLAIN_VERSION = 1;

/** A system silent for this long is dropped from memory. If it returns, it starts as a new trace would. */
const FORGET_AFTER_MILLISECONDS = 7 * 86_400_000;

interface Activity {
  /** On the wall clock, in milliseconds. */
  heardAt: number;
  isFlushed: boolean;
  /** The end of the latest window ever sent provisionally. */
  flushedUntil?: number | undefined;
}

/** A system has no windows yet if all its spans are in traces still open. */
type SavedRecord = ({ saved: SavedSystem } | { system: string }) & { activity: Activity };

/** One partition's systems: their open windows, and which have gone quiet. */
export class OpenWindows {
  private readonly windower: Windower;
  private readonly activity = new Map<string, Activity>();

  constructor(
    private readonly options: Partial<WindowOptions>,
    private readonly housekeeping = new HousekeepingFilter({}),
    handOver?: HandOver,
  ) {
    this.windower = new Windower(options, handOver);
  }

  /** Returns the windows that these events close. `onSystem` is told of each system among them. */
  add(events: readonly TraceEvent[], now: number, onSystem?: (system: string) => void): WindowSummary[] {
    let previous: string | undefined;
    for (const { system } of events) {
      if (system === previous) continue;
      this.hear((previous = system), now);
      onSystem?.(system);
    }
    return this.windower.add(this.housekeeping.add(events));
  }

  /** Returns the windows that were waiting only for sums which are known by now. */
  takeSums(): WindowSummary[] {
    return this.windower.takeSums();
  }

  hear(system: string, now: number): void {
    // The windower skips and reports the events of a system too many.
    const { systems } = this.options.limits ?? DEFAULT_WINDOW_OPTIONS.limits;
    if (this.activity.size >= systems && !this.activity.has(system)) return;
    const flushedUntil = this.activity.get(system)?.flushedUntil;
    this.activity.set(system, { heardAt: now, isFlushed: false, flushedUntil });
  }

  countMalformed(system: string | undefined): void {
    this.windower.countMalformed(system);
  }

  /** Whether a provisional summary of this window may have been sent, which this one must then displace. */
  replaces({ system, end }: WindowSummary): boolean {
    return end <= (this.activity.get(system)?.flushedUntil ?? -Infinity);
  }

  hasSilentSystems(since: number): boolean {
    for (const { heardAt, isFlushed } of this.activity.values()) if (!isFlushed && heardAt <= since) return true;
    return false;
  }

  /**
   * The open windows of systems that have been silent since a time. They count as sent, once for each silence, only
   * after `confirm`; a checkpoint saved before that remembers just that they may have been.
   */
  flush(
    since: number,
    unsettled: (system: string) => TraceEvent[],
  ): { summaries: { summary: WindowSummary; replaces: boolean }[]; confirm(): void } {
    const silent = [...this.activity].filter(([, { heardAt }]) => heardAt <= since);
    const summaries = silent.flatMap(([system, activity]) => {
      const previews = activity.isFlushed
        ? []
        : this.windower.preview(system, this.housekeeping.preview(system, unsettled(system)));
      const marked = previews.map((summary) => ({ summary, replaces: this.replaces(summary) }));
      const until = previews.at(-1)?.end;
      if (until !== undefined) activity.flushedUntil = Math.max(until, activity.flushedUntil ?? until);
      return marked;
    });
    const confirm = (): void => {
      for (const [system, activity] of silent) {
        activity.isFlushed = true;
        if (activity.heardAt > since - FORGET_AFTER_MILLISECONDS) continue;
        this.windower.forget(system);
        this.housekeeping.forget(system);
        this.activity.delete(system);
      }
    };
    return { summaries, confirm };
  }

  *save(): Generator {
    yield this.layoutOf(this.windower.largestSystem > MOST_PLAIN ? CHECKPOINT_VERSION : PLAIN_VERSION);
    const withoutWindows = new Map(this.activity);
    for (const system of this.windower.savePacked(MOST_PLAIN)) {
      const saved = yield* inParts(system);
      withoutWindows.delete(saved.system);
      yield { saved, activity: this.activity.get(saved.system) };
    }
    for (const [system, activity] of withoutWindows) yield { system, activity };
    for (const housekeeping of this.housekeeping.save()) yield { housekeeping };
  }

  /** Whether the records are of a known version, and this window length. */
  fits([layout]: unknown[]): boolean {
    return layout === this.layoutOf(PLAIN_VERSION) || layout === this.layoutOf(CHECKPOINT_VERSION);
  }

  /** Returns false, having changed nothing, if the records do not fit. */
  restore(records: unknown[], now: number): boolean {
    if (!this.fits(records)) return false;
    const parts: SystemPart[] = [];
    for (const record of records.slice(1) as (SavedRecord | SystemPart | { housekeeping: SavedHousekeeping })[]) {
      if (isPart(record)) {
        parts.push(record);
        continue;
      }
      if ('housekeeping' in record) {
        this.housekeeping.restore(record.housekeeping);
        continue;
      }
      if ('saved' in record) {
        const { saved, packed } = joinParts(record.saved, parts.splice(0));
        this.windower.restore(saved, packed);
      }
      const { system } = 'saved' in record ? record.saved : record;
      const { activity } = record;
      // Time spent stopped is not silence: the system's events may be waiting.
      this.activity.set(system, activity.isFlushed ? activity : { ...activity, heardAt: now });
    }
    return true;
  }

  /** Saved windows fit only the options that they were cut under. */
  private layoutOf(version: number): string {
    return `${version}/${this.options.length ?? DEFAULT_WINDOW_OPTIONS.length}`;
  }
}
