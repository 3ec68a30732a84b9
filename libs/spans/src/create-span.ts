import { quote } from '@kneepoint/wording';
import { clipped, firstOf, type Attributes } from './attributes';
import { calleeOf, databaseOf, operationOf, stationName } from './naming';
import { readSampling } from './sampling';
import { DEFAULT_JOB_ATTRIBUTE, SECOND, UNKNOWN_SERVICE, type Span, type SpanOptions } from './span';

/** The year 2255. A later time is in a finer unit than it should be. */
const LATEST_TIME = 9e9 * SECOND;
const LONGEST_ID = 64;
const LONGEST_JOB = 1000;
const POOL_WAIT =
  /pool[\w.: -]{0,20}(?:connect|acquire|checkout|wait)|(?:get|acquire)[_. ]?connection|conn(?:ection)?[_. ]acquire/i;

/** A span as a format's reader finds it. A time that could not be read is NaN. */
export interface SpanFields extends Pick<
  Span,
  'traceId' | 'spanId' | 'parentId' | 'kind' | 'start' | 'end' | 'isDetached'
> {
  name: string;
  service: string | undefined;
  attributes: Attributes;
  traceState?: string | undefined;
}

/** A span, or the reason a record is not one. */
export type ParsedSpan = Span | { problem: string };

export function createSpan(fields: SpanFields, { jobAttribute = DEFAULT_JOB_ATTRIBUTE }: SpanOptions): ParsedSpan {
  const problem = findProblem(fields);
  if (problem) return { problem };
  const { traceId, spanId, parentId, start, end, name, attributes } = fields;
  const isDatabase = databaseOf(attributes) !== undefined;
  // Some database drivers leave the kind unset.
  const kind = fields.kind === 'internal' && isDatabase ? 'client' : fields.kind;
  const isCall = kind === 'client' || kind === 'producer';
  const service = stationName(clipped(fields.service ?? '')) || UNKNOWN_SERVICE;
  const operation = operationOf(clipped(name), attributes);
  const mayBeWait = (kind === 'internal' || (kind === 'client' && isDatabase)) && POOL_WAIT.test(operation);
  return {
    traceId,
    spanId,
    parentId: isId(parentId) ? parentId : undefined,
    service,
    kind,
    start,
    end,
    operation,
    job: firstOf(attributes, jobAttribute)?.slice(0, LONGEST_JOB).normalize(),
    callee: isCall ? stationName(calleeOf(attributes) ?? `called by ${service}`) : undefined,
    role: mayBeWait ? 'pool' : isCall && isDatabase ? 'database' : undefined,
    isDetached: fields.isDetached === true || kind === 'consumer' || undefined,
    sampling: readSampling(attributes, fields.traceState),
  };
}

/** All zeros is how the formats write "none". */
function isId(id: string | undefined): boolean {
  return id !== undefined && /[^0]/.test(id);
}

function findProblem({ traceId, spanId, parentId = '', start, end }: SpanFields): string | undefined {
  if (!isId(spanId)) return 'a span has no id';
  const cause =
    (!isId(traceId) && 'has no trace id') ||
    (Math.max(traceId.length, spanId.length, parentId.length) > LONGEST_ID && 'has an id that is too long') ||
    (!(start >= 0) && 'has no start time that can be read') ||
    (Number.isNaN(end) && 'has no end time or duration that can be read') ||
    (end < start && 'ends before it starts') ||
    (end > LATEST_TIME && 'has a time too large for its unit') ||
    // A start left unset would make one response of fifty years.
    (start === 0 && end > 1e6 * SECOND && 'has no start time');
  return cause ? `span ${quote(spanId)} ${cause}` : undefined;
}
