/** What Grafana does with the provisioned files, as far as the tests need it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from './command';
import { rowsOf } from './services';

export const provisioned = (path) => parse(readFileSync(join(ROOT, 'docker/grafana', path), 'utf8'));

const escapeRegex = (text) => text.replace(/[\\^$*+?.()|[\]{}/]/g, '\\$&');

/** Fills in a query as Grafana's InfluxDB source does, and runs it. Times are in seconds. */
export async function ask(database, query, { now = Date.now() / 1000, seconds = 3600, name = '' } = {}) {
  const filled = query
    .replaceAll(
      '$timeFilter',
      `time >= ${Math.round(1000 * (now - seconds))}ms and time <= ${Math.round(1000 * now)}ms`,
    )
    .replace('$__interval', '10s')
    // Without a format, it leaves alone whatever begins like a number.
    .replace(/\$system|\$\{system(:regex)?\}/, (_, format) =>
      format || isNaN(parseFloat(name)) ? escapeRegex(name) : name,
    );
  const result = await database.request(filled);
  expect(result.error, filled).toBeUndefined();
  return rowsOf(result);
}

/** The systems that meet a rule's condition at one evaluation. A query without any row is about every system. */
export async function meeting(database, { data: [query, reduction, threshold], noDataState }, now = undefined) {
  expect(reduction.model.reducer).toBe('last');
  const rows = await ask(database, query.model.query, { now, seconds: query.relativeTimeRange.from });
  if (rows.length === 0) return noDataState === 'Alerting' ? ['every system'] : [];
  const lastValues = new Map(rows.map((row) => [row.system, Object.values(row).at(-1)]));
  const { type, params } = threshold.model.conditions[0].evaluator;
  const isMet = (value) => value !== null && (type === 'gt' ? value > params[0] : value < params[0]);
  return [...lastValues.keys()].filter((name) => isMet(lastValues.get(name)));
}
