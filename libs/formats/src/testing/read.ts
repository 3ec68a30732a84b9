import { saved } from '@kneepoint/testing';
import { warningOf } from '@kneepoint/wording';
import { ImportLog } from '../import-log';
import { readSamples } from '../read-samples';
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

/** The same for a file of counters. */
export async function readCounters(content, options = {}) {
  const problems = [];
  const log = new ImportLog({
    onMalformed: (place, problem) => problems.push(`${place.split(':').at(-1)}: ${problem}`),
  });
  const samples = [];
  for await (const batch of readSamples(saved(content), options, log)) samples.push(...batch);
  /** As [ISO 8601 time, value]. */
  const seriesOf = (metric, labels = {}) =>
    samples
      .filter((sample) => sample.metric === metric)
      .filter((sample) => Object.entries(labels).every(([name, value]) => sample.labels[name] === value))
      .map(({ time, value }) => [new Date(1000 * time).toISOString().slice(0, 19), Number(value.toFixed(6))]);
  return { samples, problems, seriesOf, codes: log.findings.map(({ code }) => code) };
}
