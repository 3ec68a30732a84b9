import { InputError, PLACES } from '@kneepoint/trace';
import { describeIssue } from '@kneepoint/wording';
import * as z from 'zod';

/** What a metric may measure, and whether such a metric is a counter or a gauge unless it says otherwise. */
export const MEASURES = {
  requests: 'counter',
  'request-time': 'counter',
  'host-cpu': 'counter',
  'host-cores': 'gauge',
  'process-cpu': 'counter',
  'disk-busy': 'counter',
  'disk-transfers': 'counter',
  'container-cpu': 'counter',
  'container-throttled': 'counter',
  'container-cores': 'gauge',
  'container-quota': 'gauge',
  'container-period': 'gauge',
  'service-cpu': 'counter',
  'service-cores': 'gauge',
  'pool-size': 'gauge',
  'pool-held': 'counter',
  'pool-loans': 'counter',
  'pool-wait': 'counter',
  'pool-in-use': 'gauge',
} as const;

export type Measure = keyof typeof MEASURES;

export interface MetricDefinition {
  measures: Measure;
  /** PromQL. Only a server can answer more than a selector, such as `name{label="value"}`. */
  query: string;
  /** Where several exporters measure the same thing, the one that is defined first is used. */
  exporter?: string | undefined;
  /** A `rate` is a counter's rise a second. */
  type?: 'counter' | 'gauge' | 'rate' | undefined;
  /** Of a time. Without it, seconds. */
  unit?: keyof typeof PLACES | undefined;
  /** The labels whose values name the class, pool, process or disk. */
  nameFrom?: readonly string[] | undefined;
  /** The name of the pool, and of the service, where no label gives it. */
  name?: string | undefined;
  service?: string | undefined;
  holds?: 'connections' | 'threads' | undefined;
}

export const OWN_EXPORTER = 'configuration';

export function typeOf({ type, measures, query }: MetricDefinition): 'counter' | 'gauge' | 'rate' {
  if (type) return type;
  return MEASURES[measures] === 'counter' && /\bi?rate\s*\(/.test(query) ? 'rate' : MEASURES[measures];
}

/** Checks the definitions that a user wrote. */
export function parseDefinitions(value: unknown): MetricDefinition[] {
  const name = z.string().trim().min(1);
  const schema = z.strictObject({
    measures: z.enum(Object.keys(MEASURES) as Measure[]),
    query: name,
    exporter: name.default(OWN_EXPORTER),
    type: z.enum(['counter', 'gauge', 'rate']).optional(),
    unit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
    nameFrom: z.array(name).optional(),
    name: name.optional(),
    service: name.optional(),
    holds: z.enum(['connections', 'threads']).optional(),
  });
  const { data, error } = z.array(schema).safeParse(value);
  if (error) throw new InputError(`must be a list of definitions: ${describeIssue(error)}`);
  const overRange = data.find(({ query, type }) => /\b(?:increase|delta)\s*\(/.test(query) && type === undefined);
  if (overRange) throw new InputError(`must use rate() or the counter itself, not its increase: ${overRange.query}`);
  return data;
}

/** What a value is multiplied by to be in seconds. */
export function scaleOf({ unit = 's' }: MetricDefinition): number {
  return 10 ** -PLACES[unit];
}
