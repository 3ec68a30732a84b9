import { TOLERABLE_GAPS } from '@kneepoint/priors';
import { DEFAULT_SYSTEM, InputError } from '@kneepoint/trace';
import { MOST_NAMES_LISTED, READING_PROBLEMS, counted, finding } from '@kneepoint/wording';
import type { ReaderOutput } from '../format';
import type { ImportOptions } from '../import-options';
import { BackgroundFilter } from './background-tasks';
import { DISK, DeviceStations } from './device-stations';
import { RecordCounts } from './record-counts';
import type { SchedulerRecord } from './records';
import { TaskTracker } from './task-tracker';

const MOST_NAMES_COUNTED = 10_000;
const MOST_TASKS = 500_000;
const MOST_DEVICES = 10_000;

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
      (event) => output.add(event),
      () => {
        if (isLive) this.reportDevices();
      },
    );
    this.filter = new BackgroundFilter(
      isLive,
      (event) => this.stations.add(event),
      (job) => {
        if (isLive) output.report(finding('task-set-aside', { task: job }));
      },
    );
    this.tracker = new TaskTracker(
      system,
      (name) => tasks?.test(name) ?? true,
      (event) => (allTasks ? this.stations.add(event) : this.filter.add(event)),
    );
  }

  /** The limit that the trace has passed, if any. */
  get passedLimit(): string | undefined {
    if (this.tracker.size > MOST_TASKS) return READING_PROBLEMS.tooManyTasks(MOST_TASKS);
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
    this.output.report(this.counts.toFinding());
    const byTurns = [...this.turnsByName].sort(([, left], [, right]) => right - left);
    const commonest = firstFew(byTurns.map(([name]) => name));
    if (!tasks) this.output.report(finding('every-task-a-user', { commonest }));
    else if (this.tracker.turns === 0)
      throw new InputError(`${file}: ${READING_PROBLEMS.noTaskRan(tasks.source, commonest)}`);
    this.reportSetAside();
    this.reportDevices();
    this.reportGaps();
  }

  private reportDevices(): void {
    const { seen, plain, unplaced } = this.stations;
    if (seen.size < 2) return;
    const stations = [...seen].sort();
    this.output.report(
      finding('several-devices', { stations, first: plain, commonName: DISK, unplacedWaits: unplaced }),
    );
  }

  private reportSetAside(): void {
    const { setAside, workSetAside, totalWork } = this.filter;
    if (setAside.size === 0) return;
    const tasks = firstFew([...setAside]);
    this.output.report(
      finding('tasks-set-aside', { count: setAside.size, tasks, shareOfWork: workSetAside / totalWork }),
    );
  }

  private reportGaps(): void {
    const { gaps, turns, unfinished } = this.tracker;
    if (unfinished > 0) this.output.report(finding('interactions-unfinished', { count: unfinished }));
    const missing = gaps.wakeups + gaps.switchesIn + gaps.turns;
    if (missing === 0) return;
    const code = missing <= TOLERABLE_GAPS * turns ? 'few-scheduler-gaps' : 'many-scheduler-gaps';
    this.output.report(
      finding(code, {
        turns,
        missingWakeups: gaps.wakeups,
        missingSwitches: gaps.switchesIn,
        missingTurns: gaps.turns,
      }),
    );
  }
}

/** One more than are listed, to show that the list goes on. */
function firstFew(names: string[]): string[] {
  return names.slice(0, MOST_NAMES_LISTED + 1);
}
