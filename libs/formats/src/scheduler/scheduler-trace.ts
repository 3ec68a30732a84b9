import { DEFAULT_SYSTEM, InputError } from '@kneepoint/trace';
import { counted, quote } from '@kneepoint/wording';
import type { ImportOptions, ReaderOutput } from '../format';
import { BackgroundFilter } from './background-tasks';
import { DISK, DeviceStations } from './device-stations';
import { RecordCounts } from './record-counts';
import type { SchedulerRecord } from './records';
import { TaskTracker } from './task-tracker';

const NAMES_TO_SHOW = 8;
const MOST_NAMES_COUNTED = 10_000;
const MOST_TASKS = 500_000;
const MOST_DEVICES = 10_000;

/** Gaps in more than this share of the turns are no longer odd records, but a wrong way of recording. */
const HARMLESS_GAPS = 0.02;

/** Takes one trace's scheduler records, whatever text they were parsed from, and reports on them at the end. */
export class SchedulerTrace {
  private readonly tracker: TaskTracker;
  private readonly filter: BackgroundFilter;
  private readonly stations: DeviceStations;
  private readonly counts = new RecordCounts();
  private readonly devices = new Set<string>();
  private readonly turnsByName = new Map<string, number>();

  constructor(
    private readonly output: ReaderOutput,
    private readonly options: ImportOptions,
  ) {
    const { system = DEFAULT_SYSTEM, tasks, allTasks, isLive = false } = options;
    this.stations = new DeviceStations(
      isLive,
      (event) => output.event(event),
      () => {
        if (isLive) this.reportDevices();
      },
    );
    this.filter = new BackgroundFilter(
      isLive,
      (event) => this.stations.add(event),
      (job) => {
        if (isLive) output.note(`Set aside ${quote(job)}, which hardly takes part.`);
      },
    );
    this.tracker = new TaskTracker(
      system,
      (name) => tasks?.test(name) ?? true,
      (event) => (allTasks ? this.stations.add(event) : this.filter.add(event)),
    );
  }

  /** The limit that the trace has passed, if any. */
  get excess(): string | undefined {
    if (this.tracker.size > MOST_TASKS)
      return `over ${counted(MOST_TASKS, 'task')} are alive; choose some with --tasks`;
    return this.devices.size > MOST_DEVICES ? `the trace names over ${counted(MOST_DEVICES, 'device')}` : undefined;
  }

  add(record: SchedulerRecord): void {
    this.counts.add(record);
    if (record.type === 'request' || record.type === 'completion') this.devices.add(record.device);
    this.tracker.add(record);
    if (record.type !== 'switch' || record.previous.id === 0 || this.turnsByName.size >= MOST_NAMES_COUNTED) return;
    this.turnsByName.set(record.previous.name, (this.turnsByName.get(record.previous.name) ?? 0) + 1);
  }

  finish(): void {
    this.filter.finish();
    this.stations.release();
    const { file } = this.output;
    const { tasks } = this.options;
    if (this.turnsByName.size === 0) throw new InputError(`${file}: has no sched_switch records to read`);
    this.output.note(this.counts.describe());
    const commonest = listed([...this.turnsByName].sort((left, right) => right[1] - left[1]).map(([name]) => name));
    if (!tasks) {
      this.output.note(
        `Every task is taken for a user; choose the workload with --tasks. Most often run: ${commonest}.`,
      );
    } else if (this.tracker.turns === 0) {
      throw new InputError(
        `${file}: no task that matches --tasks ${quote(tasks.source)} ran. Most often run: ${commonest}`,
      );
    }
    this.reportSetAside();
    this.reportDevices();
    this.reportGaps();
  }

  private reportDevices(): void {
    const { seen, plain, unplaced } = this.stations;
    if (seen.size < 2) return;
    const parts = [
      `The tasks waited for ${counted(seen.size, 'device')}, each a station: ${listed([...seen].sort())}.`,
      plain && `${quote(plain)} was the only one at first, so it keeps the name ${quote(DISK)}.`,
      unplaced > 0 && `${counted(unplaced, 'wait')} for no known device went to ${quote(DISK)}.`,
    ];
    this.output.note(parts.filter(Boolean).join(' '));
  }

  private reportSetAside(): void {
    const { setAside, workSetAside, totalWork } = this.filter;
    if (setAside.size === 0) return;
    this.output.note(
      `Set aside ${counted(setAside.size, 'task')} that hardly took part (${listed([...setAside])}), with ` +
        `${((100 * workSetAside) / totalWork).toFixed(2)}% of the work; --all-tasks counts them as users.`,
    );
  }

  private reportGaps(): void {
    const { gaps, turns, unfinished } = this.tracker;
    if (unfinished > 0) this.output.note(`Left out ${counted(unfinished, 'interaction')} still going at the end.`);
    const missing = [
      gaps.wakeups > 0 && `${counted(gaps.wakeups, 'wake-up')} (the wait for a CPU is taken as nil)`,
      gaps.switchesIn > 0 && `${counted(gaps.switchesIn, 'switch', 'switches')} onto a CPU (dated from the one before)`,
      gaps.turns > 0 && `${counted(gaps.turns, 'turn')} on a CPU (left out, with the interaction)`,
    ].filter((part) => part !== false);
    if (missing.length === 0) return;
    const isHarmless = gaps.wakeups + gaps.switchesIn + gaps.turns <= HARMLESS_GAPS * turns;
    const advice = ' That is too many to trust the figures: record sched_switch and sched_wakeup on all CPUs (-a).';
    this.output.note(
      `Beside ${counted(turns, 'turn')} on a CPU, the trace lacks ${missing.join(', ')}.${isHarmless ? '' : advice}`,
      !isHarmless,
    );
  }
}

function listed(names: string[]): string {
  return names.slice(0, NAMES_TO_SHOW).map(quote).join(', ') + (names.length > NAMES_TO_SHOW ? ', ...' : '');
}
