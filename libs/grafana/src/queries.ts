import type { Builder, Dataquery } from '@grafana/grafana-foundation-sdk/cog';

export const DATA_SOURCE = { type: 'influxdb', uid: 'kneepoint' };

/** Unless told the format, Grafana does not escape a name that begins with a digit. */
export const THIS_SYSTEM = '"system" =~ /^${system:regex}$/';

interface QueryOptions {
  format?: 'time_series' | 'table';
  alias?: string;
}

/** The SDK has no builder for InfluxQL. */
export function influxQuery(query: string, { format = 'time_series', alias }: QueryOptions = {}): Builder<Dataquery> {
  const model = { refId: 'A', datasource: DATA_SOURCE, query, rawQuery: true, resultFormat: format, alias };
  return { build: () => ({ ...model, _implementsDataqueryVariant: () => undefined }) };
}

/** `fields` maps each column's name to the field it comes from. */
export function select(aggregate: string, fields: Record<string, string>): string {
  return `SELECT ${Object.entries(fields)
    .map(([name, field]) => `${aggregate}("${field}") AS "${name}"`)
    .join(', ')}`;
}
