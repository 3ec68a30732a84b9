/** What a span shows, beyond its class, of being a health check, a scrape or a pool's upkeep. */
import { isMonitorAgent, isUpkeepQuery, isUsualClass, isUsualPath } from '@kneepoint/housekeeping';
import { remembered } from '@kneepoint/trace';
import type { Attributes } from './attributes';
import { databaseOf, pathOf } from './naming';
import { TOPICS } from './topics';

const POOL_THREAD = /housekeeper|connection[ -](?:adder|closer)|pool[ -]?(?:evictor|cleaner)/i;
const WORK_ON_DATA = /select|insert|update|delete|merge|call|exec|query|find|search|aggregate|scan|get|set|put/i;

const isMonitor = remembered(isMonitorAgent);
const isPathOfCheck = remembered(isUsualPath);

export function looksLikeHousekeeping(name: string, attributes: Attributes, isServer: boolean): boolean {
  if (!isServer && databaseOf(attributes) !== undefined) return isUpkeep(name, attributes);
  if (name.includes('grpc.') && isUsualClass(name)) return true;
  // Prometheus also posts samples, which is the real work of whatever stores them.
  if (!/^(?:GET|HEAD)$/i.test(attributes.get(TOPICS.method) ?? 'GET')) return false;
  if (isServer && isMonitor(attributes.get(TOPICS.userAgent) ?? '')) return true;
  return isPathOfCheck(pathOf(attributes) ?? '');
}

/** A query of real data is left alone, since a program may be traced only at its database driver. */
function isUpkeep(name: string, attributes: Attributes): boolean {
  if (POOL_THREAD.test(attributes.get(TOPICS.thread) ?? '')) return true;
  const query = attributes.get(TOPICS.query);
  return query === undefined ? isUpkeepQuery(name) || !WORK_ON_DATA.test(name) : isUpkeepQuery(query);
}
