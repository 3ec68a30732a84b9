/** Plain forms of what open windows hold, which survive JSON. */
import {
  copySpanMarks,
  hasSpanMarks,
  type Call,
  type EventKind,
  type SpanMarks,
  type TraceEvent,
} from '@kneepoint/trace';

/** JSON has no infinities. `Number` reads either form back. */
export type SavedTime = number | string;

export function saveTime(time: number): SavedTime {
  return Number.isFinite(time) ? time : String(time);
}

/** Holds the place of `sampling`, and means the same as none. */
const ALL_KEPT = 1;

type Marks = SpanMarks & Pick<TraceEvent, 'endsJob'>;

/** Without names for its fields, since there can be a window's worth of them. */
export type SavedEvent = [
  job: string,
  station: string,
  kind: EventKind,
  arrive: number,
  end: number,
  start: number | null,
  server: string | null,
  className: string | null,
  sampling?: number,
  failed?: boolean,
  runsOn?: string | null,
  calls?: Call | null,
  marks?: Marks,
];

export function saveEvent(event: TraceEvent): SavedEvent {
  const { job, station, kind, arrive, end, start = null, server = null } = event;
  const saved: SavedEvent = [job, station, kind, arrive, end, start, server, event.class ?? null];
  const { sampling = ALL_KEPT, failed = false, runsOn = null, calls = null } = event;
  if (hasSpanMarks(event) || event.endsJob) saved.push(sampling, failed, runsOn, calls, marksOf(event));
  else if (calls) saved.push(sampling, failed, runsOn, calls);
  else if (runsOn !== null) saved.push(sampling, failed, runsOn);
  else if (failed) saved.push(sampling, true);
  else if (event.sampling !== undefined) saved.push(event.sampling);
  return saved;
}

function marksOf(event: TraceEvent): Marks {
  return copySpanMarks<Marks>(event, event.endsJob ? { endsJob: true } : {});
}

export function restoreEvent(
  system: string,
  [job, station, kind, arrive, end, start, server, className, sampling, failed, runsOn, calls, marks]: SavedEvent,
): TraceEvent {
  return {
    system,
    job,
    station,
    kind,
    class: className ?? undefined,
    server: server ?? undefined,
    arrive,
    start: start ?? undefined,
    end,
    ...(sampling !== undefined && !(failed !== undefined && sampling === ALL_KEPT) && { sampling }),
    ...(failed && { failed }),
    ...(typeof runsOn === 'string' && { runsOn }),
    ...(calls && { calls }),
    ...marks,
  };
}
