/** What a span shows, beyond its class, of being a health check, a scrape or a pool's upkeep. */
import { isMonitorAgent, isUpkeepQuery, isUsualClass, isUsualPath } from '@kneepoint/housekeeping';
import { firstOf, type Attributes } from './attributes';
import { NAMES } from './conventions';
import { databaseOf, pathOf } from './naming';

const POOL_THREAD = /housekeeper|connection[ -](?:adder|closer)|pool[ -]?(?:evictor|cleaner)/i;
const WORK_ON_DATA = /select|insert|update|delete|merge|call|exec|query|find|search|aggregate|scan|get|set|put/i;

export function looksLikeHousekeeping(name: string, attributes: Attributes, isServer: boolean): boolean {
  if (!isServer && databaseOf(attributes) !== undefined) return isUpkeep(name, attributes);
  if (isUsualClass(name) && name.includes('grpc.')) return true;
  // Prometheus also posts samples, which is the real work of whatever stores them.
  if (!/^(?:GET|HEAD)$/i.test(firstOf(attributes, ...NAMES.method) ?? 'GET')) return false;
  if (isServer && isMonitorAgent(firstOf(attributes, ...NAMES.userAgent) ?? '')) return true;
  return isUsualPath(pathOf(attributes) ?? '');
}

/** A query of real data is left alone, since a program may be traced only at its database driver. */
function isUpkeep(name: string, attributes: Attributes): boolean {
  if (POOL_THREAD.test(firstOf(attributes, 'thread.name') ?? '')) return true;
  const query = firstOf(attributes, ...NAMES.query, ...NAMES.databaseOperation);
  return query === undefined ? isUpkeepQuery(name) || !WORK_ON_DATA.test(name) : isUpkeepQuery(query);
}
