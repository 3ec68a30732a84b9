/** What a span is, apart from whose it is and when it ran. A service makes the same few spans without end. */
import { remembered } from '@kneepoint/trace';
import { LONGEST_KEPT, clipped, type Attributes, type Consulted } from './attributes';
import { looksLikeHousekeeping } from './housekeeping';
import { calleeOf, databaseOf, hostOf, operationOf, stationName } from './naming';
import { hasFailed } from './outcome';
import { UNKNOWN_SERVICE, type Span, type SpanKind } from './span';

const POOL_WAIT =
  /pool[\w.: -]{0,20}(?:connect|acquire|checkout|wait)|(?:get|acquire)[_. ]?connection|conn(?:ection)?[_. ]acquire/i;

/** Of one name. Spans that are all different then cost little more than they would. */
const MOST_KNOWN = 4;

const soundsLikeWait = remembered((operation) => POOL_WAIT.test(operation));

export interface StatedSpan {
  name: string;
  kind: SpanKind;
  service: string | undefined;
  hasErrorStatus?: boolean | undefined;
  attributes: Attributes;
}

export type Description = Pick<
  Span,
  'service' | 'kind' | 'operation' | 'callee' | 'host' | 'calleeHost' | 'role' | 'hasFailed' | 'isHousekeeping'
>;

/** A description, and all but the name that it followed from. */
interface Known extends Omit<StatedSpan, 'name' | 'attributes'> {
  hasParent: boolean;
  consulted: Consulted;
  description: Description;
}

const knownAs = remembered((): Known[] => []);

export function describeSpan(span: StatedSpan, hasParent: boolean): Description {
  const { kind, service, hasErrorStatus, attributes } = span;
  const namesakes = knownAs(span.name);
  for (const known of namesakes) {
    const isAlike = known.kind === kind && known.hasParent === hasParent && known.hasErrorStatus === hasErrorStatus;
    if (isAlike && known.service === service && attributes.agreeWith(known.consulted)) return known.description;
  }
  attributes.forgetConsulted();
  const description = describeAfresh(span, hasParent);
  const consulted = attributes.consulted();
  if (consulted && (service ?? '').length <= LONGEST_KEPT) {
    if (namesakes.length === MOST_KNOWN) namesakes.shift();
    namesakes.push({ kind, service, hasErrorStatus, hasParent, consulted, description });
  }
  return description;
}

export function describeAfresh(span: StatedSpan, hasParent: boolean): Description {
  const { attributes } = span;
  const name = clipped(span.name);
  const database = databaseOf(attributes);
  const isDatabase = database !== undefined;
  // Some database drivers leave the kind unset.
  const kind = span.kind === 'internal' && isDatabase ? 'client' : span.kind;
  const isCall = kind === 'client' || kind === 'producer';
  const callee = isCall ? calleeOf(attributes, database) : undefined;
  const service = stationName(clipped(span.service ?? '')) || UNKNOWN_SERVICE;
  const operation = operationOf(name, attributes);
  const mayBeWait = (kind === 'internal' || (kind === 'client' && isDatabase)) && soundsLikeWait(operation);
  // A server's span stands for the root where its caller is not traced.
  const mayBeRoot = !hasParent || kind === 'server';
  return {
    service,
    kind,
    operation,
    callee: callee && stationName(callee.name ?? `called by ${service}`),
    host: hostOf(attributes),
    calleeHost: callee?.host,
    role: mayBeWait ? 'pool' : isCall && isDatabase ? 'database' : undefined,
    hasFailed: hasFailed(attributes, span.hasErrorStatus === true) || undefined,
    isHousekeeping: (mayBeRoot && looksLikeHousekeeping(name, attributes, kind === 'server')) || undefined,
  };
}
