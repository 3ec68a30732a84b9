import { DEFAULT_SYSTEM, IMPOSSIBLE_STAY, TERMINAL, type TraceEvent } from '@kneepoint/trace';
import type { Name } from './name-table';

export const NAME_FIELDS = ['job', 'station', 'kind', 'system', 'class', 'server'];

/** Gathers a scanned line's fields, by their places in NAME_FIELDS and TIME_FIELDS. */
export class EventDraft {
  readonly names: (Name | undefined)[] = NAME_FIELDS.map(() => undefined);
  readonly times = new Float64Array(3);

  constructor(private readonly system = DEFAULT_SYSTEM) {}

  clear(): void {
    const { names, times } = this;
    names[0] = names[1] = names[2] = names[3] = names[4] = names[5] = undefined;
    times[0] = times[1] = times[2] = NaN;
  }

  /** Nothing if a field is missing or they disagree, which the general parser will put into words. */
  toEvent(): TraceEvent | undefined {
    const { names, times } = this;
    const job = names[0]?.text;
    const station = names[1]?.text;
    const kind = names[2]?.kind;
    const arrive = times[0] ?? NaN;
    const start = times[1] ?? NaN;
    const end = times[2] ?? NaN;
    if (job === undefined || station === undefined || kind === undefined) return undefined;
    if (!(arrive <= end && end - arrive <= IMPOSSIBLE_STAY) || start < arrive || end < start) return undefined;
    if (station === TERMINAL && kind !== TERMINAL) return undefined;
    return {
      system: names[3]?.text ?? this.system,
      job,
      station,
      kind,
      class: names[4]?.text,
      server: names[5]?.text,
      arrive,
      start: Number.isNaN(start) ? undefined : start,
      end,
    };
  }
}
