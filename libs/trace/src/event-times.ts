/** An event's times in any unit or spelling, to seconds. */
import { READING_PROBLEMS } from '@kneepoint/wording';
import { EARLIEST_EPOCH } from './epoch';
import { TIME_FIELDS, findContradiction, isBlank, type TimeField } from './event';
import { LARGEST_TIME, parseTime, type TimeOptions, type TimeUnit } from './time';

export interface EventTimeOptions extends TimeOptions {
  /** From the names of columns or keys. Each overrides `timeUnit`. */
  units?: Partial<Record<TimeField, TimeUnit>> | undefined;
}

/** Three years. A stay so long has one end in an epoch's unit and the other not. */
export const IMPOSSIBLE_STAY = 1e8;

type Times = Partial<Record<TimeField, unknown>>;

/** What is neither a number nor text is left for the schema to describe. */
export function convertTimes(record: Times, options: EventTimeOptions): Times | { problem: string } {
  const times: Times = { arrive: record.arrive, start: record.start, end: record.end };
  const { units, timeUnit, dateOrder, origin } = options;
  for (const field of TIME_FIELDS) {
    const value = record[field];
    if ((typeof value !== 'number' && typeof value !== 'string') || isBlank(value)) continue;
    const unit = units?.[field] ?? timeUnit;
    if (!unit && units && Number(value) < EARLIEST_EPOCH && Object.values(units).some((each) => each !== 's'))
      return { problem: `${field}: ${READING_PROBLEMS.timeWithoutUnit()}` };
    const seconds = parseTime(value, { timeUnit: unit, dateOrder, origin });
    if (typeof seconds !== 'number') return { problem: `${field}: ${seconds.problem}` };
    times[field] = seconds;
  }
  const { arrive, start, end } = times;
  if (typeof arrive !== 'number' || typeof end !== 'number') return times;
  if (!timeUnit && end - arrive > IMPOSSIBLE_STAY && Number(record.end) >= LARGEST_TIME) {
    return { problem: `end: ${READING_PROBLEMS.endInAnotherUnit(record.arrive, record.end)}` };
  }
  const stay = { station: '', kind: 'cpu', arrive, start: typeof start === 'number' ? start : undefined, end } as const;
  // The message quotes the times as they were written.
  const contradiction = findContradiction(stay, record);
  return contradiction ? { problem: contradiction } : times;
}
