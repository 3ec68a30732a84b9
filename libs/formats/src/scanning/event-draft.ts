import { DEFAULT_SYSTEM, IMPOSSIBLE_STAY, TIME_FIELDS, findContradiction, type TraceEvent } from '@kneepoint/trace';
import type { Name } from './name-table';

export const NAME_FIELDS = ['job', 'station', 'kind', 'system', 'class', 'server'];

const JOB = NAME_FIELDS.indexOf('job');
const STATION = NAME_FIELDS.indexOf('station');
const KIND = NAME_FIELDS.indexOf('kind');
const SYSTEM = NAME_FIELDS.indexOf('system');
const CLASS = NAME_FIELDS.indexOf('class');
const SERVER = NAME_FIELDS.indexOf('server');
const ARRIVE = TIME_FIELDS.indexOf('arrive');
const START = TIME_FIELDS.indexOf('start');
const END = TIME_FIELDS.indexOf('end');

/** Gathers a scanned line's fields, by their places in NAME_FIELDS and TIME_FIELDS. */
export class EventDraft {
  private readonly names: (Name | undefined)[] = NAME_FIELDS.map(() => undefined);
  private readonly times = new Float64Array(TIME_FIELDS.length);

  constructor(private readonly system = DEFAULT_SYSTEM) {}

  clear(): void {
    const { names, times } = this;
    // Loops, since `fill` costs a call into the engine at every line.
    for (let field = 0; field < names.length; field++) names[field] = undefined;
    for (let field = 0; field < times.length; field++) times[field] = NaN;
  }

  /** Returns whether there was a name. */
  setName(field: number, name: Name | undefined): boolean {
    this.names[field] = name;
    return name !== undefined;
  }

  /** Returns whether there was a time. */
  setTime(field: number, seconds: number): boolean {
    this.times[field] = seconds;
    return !Number.isNaN(seconds);
  }

  /** Nothing if a field is missing or they disagree, which the general parser will put into words. */
  toEvent(): TraceEvent | undefined {
    const { names, times } = this;
    const job = names[JOB]?.text;
    const station = names[STATION]?.text;
    const kind = names[KIND]?.kind;
    const arrive = times[ARRIVE] ?? NaN;
    const start = times[START] ?? NaN;
    const end = times[END] ?? NaN;
    if (job === undefined || station === undefined || kind === undefined) return undefined;
    if (!(end - arrive <= IMPOSSIBLE_STAY)) return undefined;
    const event: TraceEvent = {
      system: names[SYSTEM]?.text ?? this.system,
      job,
      station,
      kind,
      class: names[CLASS]?.text,
      server: names[SERVER]?.text,
      arrive,
      start: Number.isNaN(start) ? undefined : start,
      end,
    };
    return findContradiction(event) === undefined ? event : undefined;
  }
}
