import { firstOf, type Attributes } from './attributes';
import { NAMES } from './conventions';

/** A 4xx is the server working, and the caller's mistake, though some tracers mark it as an error. */
export function hasFailed(attributes: Attributes, hasErrorStatus: boolean): boolean {
  const status = Number.parseInt(firstOf(attributes, ...NAMES.httpStatus) ?? '');
  if (status >= 400 && status < 600) return status >= 500;
  // These are how Jaeger and Zipkin hold a status.
  return (
    hasErrorStatus ||
    firstOf(attributes, 'otel.status_code')?.toUpperCase() === 'ERROR' ||
    firstOf(attributes, 'error')?.toLowerCase() === 'true'
  );
}
