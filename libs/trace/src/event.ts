import { quote } from '@kneepoint/wording';
import * as z from 'zod';
import { callSchema, type Call } from './call';
import { LIMITS } from './limits';
import { spanMarkSchemas, type SpanMarks } from './span-flaws';
import { parseTime } from './time';

export const DEFAULT_SYSTEM = 'default';

/** The kind of event that is a whole interaction, and the name of the users' place in a transition matrix. */
export const TERMINAL = 'terminal';

/** As where a station runs: on nothing of this system's. */
export const OUTSIDE = 'outside';

export const eventKinds = ['cpu', 'disk', 'drum', 'service', 'delay', TERMINAL] as const;
export type EventKind = (typeof eventKinds)[number];

/** One job's stay at one station. Times are in seconds. */
export interface TraceEvent extends SpanMarks {
  system: string;
  job: string;
  station: string;
  kind: EventKind;
  class?: string | undefined;
  /** Which of the station's servers did the work, such as a CPU's number. */
  server?: string | undefined;
  /** The host of the station, or `OUTSIDE`. It places the station among the resources that counters cover. */
  runsOn?: string | undefined;
  arrive: number;
  start?: number | undefined;
  end: number;
  /** On an interaction from a sampled trace: the share of interactions that were kept, or 0 if that is unknown. */
  sampling?: number | undefined;
  /** On an interaction: it ended in an error. */
  failed?: true | undefined;
  /** On an interaction: how it ran, from the visit that it began with. */
  calls?: Call | undefined;
  /** Its job has no event that ends later, so the job need not be remembered. */
  endsJob?: true | undefined;
}

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** CSV has no way to leave a field out but to leave it empty. */
function blankAsAbsent<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((value) => (isBlank(value) ? undefined : value), schema);
}

function expecting(wanted: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? 'is missing' : `${quote(input)} is not ${wanted}`) };
}

// An accented letter can be typed in two ways, and must not make two stations.
const name = z
  .union([z.string().trim().normalize(), z.number().transform(String)], expecting('a name'))
  .refine((text) => text.length <= LIMITS.name, `is over ${LIMITS.name} characters long`);

const time = z.union([z.number(), z.string()], expecting('a time')).transform((value, context) => {
  const seconds = parseTime(value, { timeUnit: 's' });
  if (typeof seconds === 'number') return seconds;
  context.addIssue(seconds.problem);
  return NaN;
});

const share = z.preprocess(
  (value) => (typeof value === 'string' && Number.isFinite(Number(value)) ? Number(value) : value),
  z.custom<number>((value) => typeof value === 'number' && value >= 0 && value <= 1, expecting('a share from 0 to 1')),
);

const kind = z.preprocess(
  (value) => (typeof value === 'string' ? value.trim().toLowerCase() : value),
  z.enum(eventKinds, expecting(`one of ${eventKinds.join(', ')}`)),
);

/** Nothing is refused, since a trace may have a field of this name that means something else. */
const yesOrAbsent = z.unknown().transform((value) => isYes(value) || undefined);

export function isYes(value: unknown): boolean {
  if (typeof value === 'string') return /^\s*(?:true|t|yes|y|1)\s*$/i.test(value);
  return value === true || value === 1;
}

export const TIME_FIELDS = ['arrive', 'start', 'end'] as const;
export type TimeField = (typeof TIME_FIELDS)[number];

/** Kept apart, because V8 otherwise turns the times into text before it knows that any message is needed. */
function isBefore(event: Partial<Record<TimeField, unknown>>, later: TimeField, earlier: TimeField): string {
  return `${later} (${String(event[later])}) is before ${earlier} (${String(event[earlier])})`;
}

/** What is wrong between an event's fields, each of which is valid alone. */
export function findContradiction(
  event: Pick<TraceEvent, TimeField | 'station' | 'kind'>,
  written: Partial<Record<TimeField, unknown>> = event,
): string | undefined {
  const { arrive, start, end } = event;
  if (end < arrive) return isBefore(written, 'end', 'arrive');
  if (start !== undefined && start < arrive) return isBefore(written, 'start', 'arrive');
  if (start !== undefined && end < start) return isBefore(written, 'end', 'start');
  if (event.station === TERMINAL && event.kind !== TERMINAL) {
    return `the station name "${TERMINAL}" is kept for events of kind ${TERMINAL}`;
  }
  return undefined;
}

/** An event as users write it, with any numbers in seconds. Other fields are ignored, and `system` may be absent. */
export const eventSchema = z
  .object(
    {
      system: blankAsAbsent(name.optional()).optional(),
      job: blankAsAbsent(name),
      station: blankAsAbsent(name),
      kind: blankAsAbsent(kind),
      class: blankAsAbsent(name.optional()).optional(),
      server: blankAsAbsent(name.optional()).optional(),
      runsOn: blankAsAbsent(name.optional()).optional(),
      arrive: blankAsAbsent(time),
      start: blankAsAbsent(time.optional()).optional(),
      end: blankAsAbsent(time),
      sampling: blankAsAbsent(share.optional()).optional(),
      failed: yesOrAbsent.optional(),
      endsJob: yesOrAbsent.optional(),
      calls: callSchema.optional(),
      ...spanMarkSchemas,
    },
    expecting('an object with the fields of an event'),
  )
  .superRefine((event, context) => {
    const contradiction = findContradiction(event);
    if (contradiction) context.addIssue(contradiction);
  });
