import { saved } from '@kneepoint/testing';
import { warningOf } from '@kneepoint/wording';
import { ImportLog } from '../import-log';
import { readTrace } from '../read-trace';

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
  return { events, problems, findings: log.findings, notes: log.findings.map(warningOf).join('\n') };
}
