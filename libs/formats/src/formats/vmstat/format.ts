import type { Format } from '../../format';
import { HostCounters } from '../../host-reports/host-counters';
import { createReportReader, rowOf, wallTimeOf } from '../../host-reports/rows';

const HEADING = /(?:^|\s)r\s+b\s+swpd\s.*\sus\s+sy\s+id\b/;
/** `vmstat -t` puts it last, and a pipe through `ts` or awk first. */
const STAMP = /(\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d)(Z|[+-]\d\d:?\d\d)?/;
const COLUMN_NAMES = new Map(Object.entries({ us: 'user', sy: 'system', id: 'idle', wa: 'iowait', st: 'steal' }));
/** vmstat does not say which host it ran on. */
const HOST = 'localhost';

/** The text of `vmstat -t`. Its first row is the mean since boot, so only its time is used. */
export const vmstatText: Format<'sample'> = {
  yields: 'sample',
  recognisesLine: (line) => HEADING.test(line),
  createReader(output, options) {
    const counters = new HostCounters(output, options);
    let columns: string[] = [];
    let headingZone: string | undefined;
    let previous: number | undefined;
    return createReportReader(output, counters, (line) => {
      const cells = line.replace(STAMP, '').trim().split(/\s+/);
      if (HEADING.test(line)) {
        headingZone = /^[a-z]+$/.test(cells.at(-1) ?? '') ? undefined : cells.pop();
        columns = cells.map((name) => COLUMN_NAMES.get(name) ?? name);
        return undefined;
      }
      if (columns.length === 0 || cells[0] === 'procs') return undefined;
      const [, clock = '', zone = headingZone] = STAMP.exec(line) ?? [];
      const to = wallTimeOf(clock);
      if (Number.isNaN(to)) return 'has no timestamp; run vmstat with -t';
      if (cells.length !== columns.length) return `has ${cells.length} columns, and the heading ${columns.length}`;
      const from = previous;
      if (from !== undefined && to < from) return 'the clock has gone back, so this time was seen already';
      previous = to;
      if (from === undefined || from === to) return undefined;
      return counters.addProcessor({ host: HOST, from, to, zone }, true, rowOf(columns, cells));
    });
  },
};
