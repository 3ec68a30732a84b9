import { describeIssue } from '@kneepoint/wording';
import * as z from 'zod';
import type { Format } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { wallTimeOf } from '../../host-reports/rows';
import { JsonSplitter, type JsonListener } from '../../text/json-splitter';

/** Is made only when such a file is read, to spare every other command the time. */
function createSchemas() {
  const rows = z.array(z.record(z.string(), z.unknown())).optional();
  // Releases up to 12.6 have `utc`, and later ones `tz`.
  const timestamp = z.object({
    date: z.string(),
    time: z.string(),
    interval: z.number().min(0),
    utc: z.number().optional(),
    tz: z.string().optional(),
  });
  return {
    host: z.object({ nodename: z.string(), 'number-of-cpus': z.number().optional(), statistics: z.array(z.unknown()) }),
    statistics: z.object({ timestamp: timestamp.optional(), 'cpu-load': rows, 'cpu-load-all': rows, disk: rows }),
  };
}

/** What `sadf -j` prints. */
export const sadfJson: Format<'sample'> = {
  yields: 'sample',
  recognisesOpening: (opening) => /^\s*\{\s*"sysstat"\s*:/.test(opening.toString('utf8', 0, 200)),
  createReader(output, options) {
    const schemas = createSchemas();
    const counters = new HostCounters(output, options);

    function* problemsOfReading(host: string, entry: unknown): Generator<string | undefined> {
      const { data, error } = schemas.statistics.safeParse(entry);
      if (error) yield describeIssue(error);
      if (!data?.timestamp) return;
      const { date, time, interval: length, utc, tz } = data.timestamp;
      const to = wallTimeOf(`${date} ${time}`);
      if (Number.isNaN(to)) {
        yield 'its timestamp is no date and time';
        return;
      }
      const interval = { host, from: to - length, to, zone: utc === 1 ? 'UTC' : tz };
      for (const row of data['cpu-load'] ?? data['cpu-load-all'] ?? []) {
        yield counters.addProcessor(interval, !/^\d+$/.test(String(row.cpu)), (column) => numberIn(row[column]));
      }
      for (const row of data.disk ?? []) {
        yield counters.addDisk(interval, String(row['disk-device']), numberIn(row['util-percent']));
      }
    }

    const listener: JsonListener = {
      isRecord: (path) => path.at(-2) === 'hosts',
      record(value, _, line) {
        const { data: host, error } = schemas.host.safeParse(value);
        if (error) return output.damaged(describeIssue(error), line);
        counters.cores = host['number-of-cpus'];
        host.statistics.forEach((entry, index) => {
          for (const problem of problemsOfReading(host.nodename, entry)) {
            if (problem !== undefined) output.parsed({ problem }, `statistics[${index}]`);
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

function numberIn(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  return typeof value === 'number' ? value : NaN;
}
