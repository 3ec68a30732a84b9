/**
 * Sets aside tasks that bear the users' name but hardly take part, such as a database's checkpointer. Each would
 * count as a whole user with an enormous think time.
 *
 * Events are held for two periods, and a period's tasks are judged against the typical task of the 45 s up to the end
 * of the next. Memory is therefore bounded, and a pooled worker that turns busy is counted from then on.
 */
import { BACKGROUND_TASKS } from '@kneepoint/priors';
import { TERMINAL, type TraceEvent } from '@kneepoint/trace';

const PERIOD = 15;

/** A live trace cannot wait, so its tasks are judged by their past, and count as users for their first seconds. */
const LIVE_PERIOD = 0.5;

/** Ends a period early, so that memory is bounded even where time stands still. */
const MOST_EVENTS_A_PERIOD = 500_000;

const MOST_NAMED = 100_000;

interface Tally {
  job: string;
  work: number;
  activity: number;
  first: number;
  last: number;
  lastSlot: number;
}

export class BackgroundFilter {
  readonly setAside = new Set<string>();
  workSetAside = 0;
  totalWork = 0;
  private readonly period: number;
  /** Of the latest periods, oldest first. */
  private readonly history: Tally[][] = [];
  private tallies = new Map<string, Tally>();
  private background = new Set<string>();
  private begun = NaN;
  private current: TraceEvent[] = [];
  private next: TraceEvent[] = [];

  constructor(
    private readonly isLive: boolean,
    private readonly emit: (event: TraceEvent) => void,
    private readonly onSetAside: (job: string) => void,
  ) {
    this.period = isLive ? LIVE_PERIOD : PERIOD;
  }

  /** Events must come in the order they end. */
  add(event: TraceEvent): void {
    if (event.end - this.begun >= this.period || this.next.length >= MOST_EVENTS_A_PERIOD) this.release();
    if (this.tallies.size === 0) this.begun = event.end;
    tally(this.tallies, event);
    if (this.isLive) this.pass(event);
    else this.next.push(event);
  }

  finish(): void {
    this.release();
    this.release();
  }

  private release(): void {
    this.history.push([...this.tallies.values()]);
    if (this.history.length > BACKGROUND_TASKS.judgedOver / this.period) this.history.shift();
    this.tallies = new Map();
    this.background = findBackground(combine(this.history.flat()));
    for (const event of this.current) this.pass(event);
    this.current = this.next;
    this.next = [];
  }

  private pass(event: TraceEvent): void {
    this.totalWork += workOf(event);
    if (this.background.has(event.job)) this.putAside(event);
    else this.emit(event);
  }

  private putAside(event: TraceEvent): void {
    this.workSetAside += workOf(event);
    if (this.setAside.has(event.job) || this.setAside.size >= MOST_NAMED) return;
    this.setAside.add(event.job);
    this.onSetAside(event.job);
  }
}

function workOf({ kind, arrive, start, end }: TraceEvent): number {
  return kind === TERMINAL ? 0 : end - (start ?? arrive);
}

function findBackground(tallies: Tally[]): Set<string> {
  const background = new Set<string>();
  tallies.sort((left, right) => left.work - right.work);
  const typical = findTypical(tallies);
  if (!typical) return background;

  const end = tallies.reduce((latest, { last }) => Math.max(latest, last), -Infinity);
  let allowance = BACKGROUND_TASKS.mostWork * tallies.reduce((sum, { work }) => sum + work, 0);
  for (const task of tallies) {
    const lifetime = (task.activity >= BACKGROUND_TASKS.activityForOwnLifetime ? task.last : end) - task.first;
    const share = Math.min(1, lifetime / (typical.last - typical.first));
    const isIdle = BACKGROUND_TASKS.rules.some(
      (rule) =>
        share * typical.activity >= rule.typicalActivity &&
        task.work < rule.work * share * typical.work &&
        task.activity < rule.activity * share * typical.activity,
    );
    if (!isIdle) continue;
    allowance -= task.work;
    if (allowance >= 0) background.add(task.job);
  }
  return background;
}

function tally(tallies: Map<string, Tally>, event: TraceEvent): void {
  const { job, end } = event;
  let task = tallies.get(job);
  if (!task) {
    task = { job, work: 0, activity: 0, first: end, last: end, lastSlot: NaN };
    tallies.set(job, task);
  }
  task.work += workOf(event);
  task.last = end;
  const slot = Math.floor(end / BACKGROUND_TASKS.slot);
  if (event.kind !== TERMINAL || slot === task.lastSlot) return;
  task.activity++;
  task.lastSlot = slot;
}

/** Joins each task's tallies, which must be in order of time. */
function combine(tallies: readonly Tally[]): Tally[] {
  const combined = new Map<string, Tally>();
  for (const { job, work, activity, first, last, lastSlot } of tallies) {
    const earlier = combined.get(job);
    combined.set(job, {
      job,
      work: work + (earlier?.work ?? 0),
      activity: activity + (earlier?.activity ?? 0),
      first: earlier?.first ?? first,
      last,
      lastSlot,
    });
  }
  return [...combined.values()];
}

/** The weighted median by work. The weight needs both work and activity, so neither a hog nor a poller is typical. */
function findTypical(byWork: readonly Tally[]): Tally | undefined {
  const weightOf = ({ work, activity }: Tally): number => Math.sqrt(work * activity);
  let remaining = byWork.reduce((sum, task) => sum + weightOf(task), 0) / 2;
  for (const task of byWork) {
    remaining -= weightOf(task);
    if (remaining < 0) return task;
  }
  return undefined;
}
