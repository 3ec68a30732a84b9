import type { Attributes } from './attributes';
import { TOPICS } from './topics';

/** A 4xx is the server working, and the caller's mistake, though some tracers mark it as an error. */
export function hasFailed(attributes: Attributes, hasErrorStatus: boolean): boolean {
  const status = Number.parseInt(attributes.get(TOPICS.httpStatus) ?? '0');
  if (status >= 400 && status < 600) return status >= 500;
  // These are how Jaeger and Zipkin hold a status.
  return (
    hasErrorStatus ||
    attributes.get(TOPICS.status)?.toUpperCase() === 'ERROR' ||
    attributes.get(TOPICS.error)?.toLowerCase() === 'true'
  );
}
