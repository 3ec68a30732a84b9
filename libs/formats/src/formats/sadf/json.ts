import { describeIssue } from '@kneepoint/wording';
import * as z from 'zod';
import type { Format } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { wallTimeOf } from '../../host-reports/rows';
import { JsonSplitter, type JsonListener } from '../../text/json-splitter';

// Lazy, so that every other command is spared the time of making them.
const hostSchema = z.lazy(() =>
  z.object({ nodename: z.string(), 'number-of-cpus': z.number().optional(), statistics: z.array(z.unknown()) }),
);
const readingSchema = z.lazy(() => {
  const rows = z.array(z.record(z.string(), z.unknown())).optional();
  // Some releases say `utc`, and later ones `tz`.
  const timestamp = z.object({
    date: z.string(),
    time: z.string(),
    interval: z.number().min(0),
    utc: z.number().optional(),
    tz: z.string().optional(),
  });
  return z.object({ timestamp: timestamp.optional(), 'cpu-load': rows, 'cpu-load-all': rows, disk: rows });
});

/** What `sadf -j` prints. */
export const sadfJson: Format<'sample'> = {
  yields: 'sample',
  recognisesOpening: (opening) => /^\s*\{\s*"sysstat"\s*:/.test(opening.toString('utf8', 0, 200)),
  createReader(output, options) {
    const counters = new HostCounters(output, options);
    const listener: JsonListener = {
      isRecord: (path) => path.at(-2) === 'hosts',
      record(value, _, line) {
        const { data: host, error } = hostSchema.safeParse(value);
        if (error) {
          output.damaged(describeIssue(error), line);
          return;
        }
        counters.cores = host['number-of-cpus'];
        host.statistics.forEach((entry, index) => {
          for (const problem of addReading(counters, host.nodename, entry)) {
            output.parsed({ problem }, `statistics[${index}]`);
          }
        });
        counters.flush();
      },
      leave: () => undefined,
    };
    const splitter = new JsonSplitter(listener, output);
    return { write: (chunk) => splitter.write(chunk), finish: () => splitter.finish() };
  },
};

/** Returns what is wrong with it. */
function addReading(counters: HostCounters, host: string, entry: unknown): string[] {
  const { data, error } = readingSchema.safeParse(entry);
  if (error) return [describeIssue(error)];
  if (!data.timestamp) return [];
  const { date, time, interval: length, utc, tz } = data.timestamp;
  const to = wallTimeOf(`${date} ${time}`);
  if (Number.isNaN(to)) return ['its timestamp is no date and time'];

  const interval = { host, from: to - length, to, zone: utc === 1 ? 'UTC' : tz };
  const problems: (string | undefined)[] = [];
  for (const row of data['cpu-load'] ?? data['cpu-load-all'] ?? []) {
    const isAll = !/^\d+$/.test(String(row.cpu));
    problems.push(counters.addProcessor(interval, isAll, (column) => numberIn(row[column])));
  }
  for (const row of data.disk ?? []) {
    problems.push(counters.addDisk(interval, String(row['disk-device']), numberIn(row['util-percent'])));
  }
  return problems.filter((problem) => problem !== undefined);
}

function numberIn(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  return typeof value === 'number' ? value : NaN;
}
