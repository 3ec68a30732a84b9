import { describe, expect, test } from 'vitest';
import { readCounters } from '../testing/read';

const CPU = 'sysstat_cpu_seconds_total';
const BUSY = { mode: 'busy' };
const COLUMNS = 'CPU     %user     %nice   %system   %iowait    %steal     %idle';

/** Busy for 30% of ten minutes before midnight, and 50% of the ten after. Neither steal nor iowait is work. */
const ACROSS_MIDNIGHT = [
  ['2026-03-14T23:50:00', 0],
  ['2026-03-15T00:00:00', 180],
  ['2026-03-15T00:10:00', 480],
];

const sar = (date, [first, second, third]) => `Linux 6.1.0 (db1) \t${date} \t_x86_64_\t(4 CPU)

${first}     ${COLUMNS}
${second}     all     20.00      0.00     10.00      5.00      5.00     60.00
${third}     all     40.00      0.00     10.00      0.00      0.00     50.00
Average:        all     30.00      0.00     10.00      2.50      2.50     55.00

${first}       DEV       tps     await     %util
${second}       sda      1.00      2.00     10.00
${third}       sda      1.00      2.00     20.00
`;
const CLOCK = ['23:50:00', '00:00:00', '00:10:00'];

const SADF = `# hostname;interval;timestamp;CPU;%user;%nice;%system;%iowait;%steal;%idle
db1;600;2026-03-15 00:00:00 UTC;-1;20.00;0.00;10.00;5.00;5.00;60.00
db1;600;2026-03-15 00:10:00 UTC;-1;40.00;0.00;10.00;0.00;0.00;50.00
`;

const reading = (time, user, iowait, steal, idle) => ({
  timestamp: { date: '2026-03-15', time, utc: 1, interval: 600 },
  'cpu-load': [{ cpu: 'all', user, nice: 0, system: 10, iowait, steal, idle }],
});
const statistics = [reading('00:00:00', 20, 5, 5, 60), {}, reading('00:10:00', 40, 0, 0, 50)];

const VMSTAT = `procs -----------memory---------- ---swap-- -----io---- -system-- ------cpu----- -----timestamp-----
 r  b   swpd   free   buff  cache   si   so    bi    bo   in   cs us sy id wa st                 CET
 1  0      0 185395 118632 453138    0    0   642  1367  645 1839 90  9  1  0  0 2026-03-14 23:50:00
 1  0      0 185395 118632 453138    0    0   642  1367  645 1839 20 10 60  5  5 2026-03-15 00:00:00
 1  0      0 185395 118632 453138    0    0   642  1367  645 1839 40 10 50  0  0 2026-03-15 00:10:00
`;

test.each([
  ['sar', sar('03/14/26', CLOCK)],
  ['sar on a 12-hour clock', sar('03/14/2026', ['11:50:00 PM', '12:00:00 AM', '12:10:00 AM'])],
  [
    'sar in German',
    sar('2026-03-14', CLOCK)
      .replace(/\.(\d\d)\b/g, ',$1')
      .replace('Average', 'Durchschn.'),
  ],
  ['sar with the day first', sar('14.03.2026', CLOCK)],
  ['sadf -d', SADF],
  ['sadf -d with decimal commas', SADF.replaceAll('.', ',')],
  ['sadf -d as a spreadsheet saves it', SADF.replaceAll(';', ', ').toUpperCase()],
  ['sadf -dU', SADF.replace(/2026\S+ \S+ UTC/g, (stamp) => String(Date.parse(stamp) / 1000))],
  ['sadf -j', JSON.stringify({ sysstat: { hosts: [{ nodename: 'db1', 'number-of-cpus': 4, statistics }] } }, null, 1)],
  ['vmstat, less its first row', VMSTAT],
])('%s is added up into a counter', async (_, content) => {
  const { seriesOf, problems } = await readCounters(content);
  expect(seriesOf(CPU, BUSY)).toEqual(ACROSS_MIDNIGHT);
  expect(seriesOf(CPU, { mode: 'steal' }).at(-1)[1]).toBe(30);
  expect(problems).toEqual([]);
});

describe('in sar', () => {
  test('each table goes through the day afresh', async () => {
    const { seriesOf } = await readCounters(sar('03/14/26', CLOCK));
    expect(seriesOf('sysstat_disk_busy_seconds_total', { device: 'sda' }).at(-1)).toEqual(['2026-03-15T00:10:00', 180]);
  });

  test('a live report repeats its headings, stamped with the start of the interval', async () => {
    const block = (from, to, idle) =>
      `${from} ${COLUMNS}\n${to} all ${100 - idle} 0 0 0 0 ${idle}\n${to} 0 1 0 0 0 0 99\n\n` +
      `${from} DEV tps %util\n${to} sda 1.00 10.00\n\n`;
    const blocks = block('23:50:00', '00:00:00', 70) + block('00:00:00', '00:10:00', 50);
    const { seriesOf, problems } = await readCounters(`Linux 6.1.0 (db1) 03/14/26 _x86_64_ (4 CPU)\n\n${blocks}`);
    expect(seriesOf(CPU, BUSY)).toEqual(ACROSS_MIDNIGHT);
    expect(seriesOf('sysstat_disk_busy_seconds_total').at(-1)).toEqual(['2026-03-15T00:10:00', 120]);
    expect(problems).toEqual([]);
  });

  test('a restart breaks the series and may change the cores', async () => {
    const [before] = sar('03/14/26', CLOCK).split(/(?<=55\.00\n)/);
    const after = `\n02:00:00 LINUX RESTART\t(8 CPU)\n\n02:10:00 ${COLUMNS}\n02:20:00 all 10.00 0 0 0 0 90.00\n`;
    const { seriesOf } = await readCounters(before + after);
    expect(seriesOf(CPU, BUSY).slice(3)).toEqual([
      ['2026-03-15T00:10:00', NaN],
      ['2026-03-15T02:10:00', 480],
      ['2026-03-15T02:20:00', 540],
    ]);
    expect(seriesOf('sysstat_cpu_count').map(([, cores]) => cores)).toEqual([4, 4, 8]);
  });

  test('times are local unless a zone is given', async () => {
    expect((await readCounters(sar('03/14/26', CLOCK))).samples.every(({ isLocalTime }) => isLocalTime)).toBe(true);
    for (const [zone, first] of [
      ['+05:30', '2026-03-14T18:20:00'],
      ['America/New_York', '2026-03-15T03:50:00'],
    ]) {
      const { seriesOf, samples } = await readCounters(sar('03/14/26', CLOCK), { zone });
      expect(seriesOf(CPU, BUSY)[0][0]).toBe(first);
      expect(samples.some(({ isLocalTime }) => isLocalTime)).toBe(false);
    }
  });

  test('a date that reads both ways is not guessed silently', async () => {
    expect((await readCounters(sar('03/04/26', CLOCK))).codes).toEqual(['month-taken-first']);
    const { seriesOf, codes } = await readCounters(sar('03/04/26', CLOCK), { dateOrder: 'dmy' });
    expect([seriesOf(CPU, BUSY)[0][0], codes]).toEqual(['2026-04-03T23:50:00', []]);
  });

  test('a damaged row is named, and its interval is not read as idle', async () => {
    const { seriesOf, problems } = await readCounters(sar('03/14/26', CLOCK).replace('60.00', '6O.00'));
    expect(problems).toEqual(['4: its shares of time are not percentages']);
    expect(seriesOf(CPU, BUSY)).toEqual([
      ['2026-03-15T00:00:00', 0],
      ['2026-03-15T00:10:00', 300],
    ]);
  });
});

test('vmstat without timestamps is refused', async () => {
  await expect(readCounters(VMSTAT.replace(/ 2026.*| +CET/g, ''))).rejects.toThrow('run vmstat with -t');
});
