import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import type { Attributes } from './attributes';
import { cleanName } from './naming';
import type { Span, SpanOptions } from './span';
import { SoughtKeys } from './topics';

/** The system that a span's resource names. Jaeger and Zipkin keep the service's name apart from the attributes. */
export function readSystem(
  resource: Attributes,
  service: string | undefined,
  options: SpanOptions,
): string | undefined {
  const value = options.systemAttribute === 'service.name' ? service : resource.get(SoughtKeys.under(options).system);
  return cleanName(value ?? '') || undefined;
}

export function systemOfSpan(span: Pick<Span, 'system'>, options: SpanOptions): string {
  return span.system ?? options.system ?? DEFAULT_SYSTEM;
}
