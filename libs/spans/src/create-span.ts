import { quote } from '@kneepoint/wording';
import type { Attributes } from './attributes';
import { describeSpan, type StatedSpan } from './describe-span';
import { readSampling } from './sampling';
import { SECOND, type Span, type SpanOptions } from './span';
import { readSystem } from './system-of-span';
import { SoughtKeys } from './topics';

/** The year 2255. A later time is in a finer unit than it should be. */
const LATEST_TIME = 9e9 * SECOND;
const LONGEST_ID = 64;
const LONGEST_JOB = 1000;

/** A span as a format's reader finds it. A time that could not be read is NaN. */
export interface SpanFields extends StatedSpan, Pick<Span, 'traceId' | 'spanId' | 'parentId' | 'start' | 'isDetached'> {
  /** Absent if it had not ended when it was exported. */
  end: number | undefined;
  /** Those of its resource alone, where the format keeps them apart. */
  resource?: Attributes | undefined;
  traceState?: string | undefined;
}

/** A span, or the reason a record is not one. */
export type ParsedSpan = Span | { problem: string };

export function createSpan(fields: SpanFields, options: SpanOptions): ParsedSpan {
  const problem = findProblem(fields);
  if (problem) return { problem };
  const { traceId, spanId, attributes } = fields;
  const parentId = isId(fields.parentId) ? fields.parentId : undefined;
  const isUnfinished = fields.end === undefined;
  const start = isUnfinished && !isTime(fields.start) ? 0 : fields.start;
  const description = describeSpan(fields, parentId !== undefined);
  const job = attributes.get(SoughtKeys.under(options).job);
  return {
    traceId,
    spanId,
    parentId,
    system: options.systemAttribute && readSystem(fields.resource ?? attributes, fields.service, options),
    service: description.service,
    kind: description.kind,
    start,
    end: fields.end ?? start,
    operation: description.operation,
    job: job?.slice(0, LONGEST_JOB).normalize(),
    callee: description.callee,
    host: description.host,
    calleeHost: description.calleeHost,
    role: description.role,
    isDetached: fields.isDetached === true || description.kind === 'consumer' || undefined,
    sampling: readSampling(attributes, fields.traceState),
    isUnfinished: isUnfinished || undefined,
    hasFailed: description.hasFailed,
    isHousekeeping: description.isHousekeeping,
  };
}

function isTime(time: number): boolean {
  return time >= 0 && time <= LATEST_TIME;
}

/** All zeros is how the formats write "none". */
function isId(id: string | undefined): boolean {
  return id !== undefined && id !== '' && (id[0] !== '0' || /[^0]/.test(id));
}

function findProblem({ traceId, spanId, parentId = '', start, end }: SpanFields): string | undefined {
  if (!isId(spanId)) return 'a span has no id';
  const cause =
    findProblemOfIds(traceId, spanId, parentId) ?? (end === undefined ? end : findProblemOfTimes(start, end));
  return cause && `span ${quote(spanId)} ${cause}`;
}

function findProblemOfIds(traceId: string, spanId: string, parentId: string): string | undefined {
  if (!isId(traceId)) return 'has no trace id';
  return Math.max(traceId.length, spanId.length, parentId.length) > LONGEST_ID
    ? 'has an id that is too long'
    : undefined;
}

function findProblemOfTimes(start: number, end: number): string | undefined {
  if (!(start >= 0)) return 'has no start time that can be read';
  if (Number.isNaN(end)) return 'has no end time or duration that can be read';
  if (end < start) return 'ends before it starts';
  if (end > LATEST_TIME) return 'has a time too large for its unit';
  // A start left unset would make one response of fifty years.
  return start === 0 && end > 1e6 * SECOND ? 'has no start time' : undefined;
}
