import { quote } from '@kneepoint/wording';
import type { Format } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { addSysstatRow, coresIn, createReportReader, wallTimeOf } from '../../host-reports/rows';

const FIRST_COLUMNS = ['hostname', 'interval', 'timestamp'];
/** sadf writes semicolons, and a spreadsheet may save the others. */
const SEPARATOR = /[;\t,]/;
const STAMP = /^(\d+|\S+[ T][\d:]+)\s*(\S*)$/;

/** What `sadf -d` prints: a table for each activity, each under a heading of its own. */
export const sadfCsv: Format<'sample'> = {
  yields: 'sample',
  recognisesLine: (line) => columnsOf(line) !== undefined,
  createReader(output, options) {
    const counters = new HostCounters(output, options);
    let columns: string[] = [];
    let separator = ';';
    return createReportReader(output, counters, (line) => {
      const heading = columnsOf(line);
      if (heading) {
        columns = heading;
        separator = SEPARATOR.exec(line)?.[0] ?? separator;
      }
      const cells = cellsOf(line, separator);
      if (heading || columns.length === 0 || /^"?#/.test(line) || cells.every((cell) => cell === '')) return undefined;
      const [host = '', length = '', stamp = ''] = FIRST_COLUMNS.map((name) => cells[columns.indexOf(name)]);
      if (line.includes('RESTART')) {
        counters.flush();
        counters.cores = coresIn(line) ?? counters.cores;
      }
      // Restarts and comments have no interval.
      if (length === '-1' || length === '0') return undefined;
      const [, clock = '', zone] = STAMP.exec(stamp) ?? [];
      const to = wallTimeOf(clock);
      if (Number.isNaN(to)) return `the timestamp ${quote(stamp)} is no date and time`;
      if (!/^\d{1,7}$/.test(length)) return `the interval ${quote(length)} is not a number of seconds`;
      if (separator === ',' && cells.length > columns.length) return 'has commas both between and within its numbers';
      const interval = {
        host: host.normalize(),
        from: to - Number(length),
        to,
        zone: /^\d+$/.test(clock) ? 'UTC' : zone,
      };
      return addSysstatRow(counters, interval, columns, cells);
    });
  },
};

function cellsOf(line: string, separator: string | RegExp): string[] {
  return line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

/** Nothing unless the line is a heading. With `-h`, the last name is marked as repeating. */
function columnsOf(line: string): string[] | undefined {
  if (!/#\s*hostname/i.test(line)) return undefined;
  const names = cellsOf(line.toLowerCase(), SEPARATOR).map((name) => name.replace(/^#\s*|\[\.\.\.\]$/g, ''));
  const columns = names.map((name) => (name === 'cpu' || name === 'dev' ? name.toUpperCase() : name));
  return FIRST_COLUMNS.every((name) => columns.includes(name)) ? columns : undefined;
}
