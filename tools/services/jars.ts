import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './processes';

const CACHE = join(import.meta.dirname, '..', '..', '.cache');

/** The folder of the jars that a POM names. */
export function fetchJars(name: string, pom: string): string {
  const folder = join(
    CACHE,
    `${name.toLowerCase()}-${createHash('sha256').update(readFileSync(pom)).digest('hex').slice(0, 12)}`,
  );
  if (existsSync(folder)) return folder;
  console.error(`Fetching ${name} with Maven (once) ...`);
  // Renamed when whole, so that an interrupted download is not taken for a finished one.
  const partial = `${folder}.partial`;
  const copy = ['dependency:copy-dependencies', '-DincludeScope=runtime', `-DoutputDirectory=${partial}`];
  run('mvn', ['--batch-mode', '--quiet', '--file', pom, 'enforcer:enforce', ...copy]);
  renameSync(partial, folder);
  return folder;
}
