import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import { firstOf, type Attributes } from './attributes';
import { spellingsOf } from './conventions';
import { cleanName } from './naming';
import type { Span, SpanOptions } from './span';

let latestSpellings: string[] = [];

/** The system that a span's resource names. Jaeger and Zipkin keep the service's name apart from the attributes. */
export function readSystem(attribute: string, resource: Attributes, service: string | undefined): string | undefined {
  if (latestSpellings[0] !== attribute) latestSpellings = spellingsOf(attribute);
  const value = attribute === 'service.name' ? service : firstOf(resource, ...latestSpellings);
  return cleanName(value ?? '') || undefined;
}

export function systemOfSpan(span: Pick<Span, 'system'>, options: SpanOptions): string {
  return span.system ?? options.system ?? DEFAULT_SYSTEM;
}
