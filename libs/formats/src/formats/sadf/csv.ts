import { quote } from '@kneepoint/wording';
import type { Format } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { addSysstatRow, coresIn, createReportReader, wallTimeOf } from '../../host-reports/rows';

const HEADING = /^\s*"?#\s*hostname"?;"?interval"?;"?timestamp"?;/;
const STAMP = /^(\d+|\S+[ T][\d:]+)\s*(\S*)$/;

/** What `sadf -d` prints: a table for each activity, each under a heading of its own. */
export const sadfCsv: Format<'sample'> = {
  yields: 'sample',
  recognisesLine: (line) => HEADING.test(line),
  createReader(output, options) {
    const counters = new HostCounters(output, options);
    let columns: string[] = [];
    return createReportReader(output, counters, (line) => {
      const cells = line.split(';').map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      if (HEADING.test(line)) columns = cells;
      if (/^"?#/.test(line) || cells.every((cell) => cell === '')) return undefined;
      const [host = '', length = '', stamp = '', remark = ''] = cells;
      if (remark.includes('RESTART')) {
        counters.flush();
        counters.cores = coresIn(remark) ?? counters.cores;
      }
      // Restarts and comments have no interval.
      if (length === '-1' || length === '0') return undefined;
      const [, clock = '', zone] = STAMP.exec(stamp) ?? [];
      const to = wallTimeOf(clock);
      if (Number.isNaN(to)) return `the timestamp ${quote(stamp)} is no date and time`;
      if (!(Number(length) > 0)) return `the interval ${quote(length)} is not a number of seconds`;
      const interval = { host, from: to - Number(length), to, zone: /^\d+$/.test(clock) ? 'UTC' : zone };
      return addSysstatRow(counters, interval, columns, cells);
    });
  },
};
