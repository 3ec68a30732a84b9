import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ImportLog, readTrace } from '../index';

export function saved(content, name = 'trace') {
  const folder = mkdtempSync(join(tmpdir(), 'kneepoint-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Reads each content as a file. Problems are given as "line: cause". */
export async function read(contents, options = {}) {
  const problems = [];
  const log = new ImportLog({
    onMalformed: (place, problem) => problems.push(`${place.split(':').at(-1)}: ${problem}`),
  });
  const events = [];
  for await (const batch of readTrace(
    [contents].flat().map((content) => saved(content)),
    options,
    log,
  ))
    events.push(...batch);
  return { events, problems, notes: log.notes.join('\n') };
}
