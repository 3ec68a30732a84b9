import { sortEvents } from '@kneepoint/ordering';
import { summarize } from '@kneepoint/testing';
import { expect, test } from 'vitest';
import { read } from './testing/read';

const lines = (...rows) => `${rows.join('\n')}\n`;
const interactions = ({ events }) => events.filter(({ kind }) => kind === 'terminal');
const failures = (result) =>
  interactions(result)
    .map(({ failed }) => Number(failed === true))
    .join('');
const columns = (more) => ({ columns: new Map(Object.entries({ end: 'at', duration: 'ms:ms', ...more })) });
const log = (name, cells) => lines(`at,ms,${name}`, ...cells.map((cell, index) => `${index + 1},5,${cell}`));
const jmeter = (...rows) =>
  lines(
    'timeStamp,elapsed,label,threadName,success',
    ...rows.map(([start, ...rest]) => [1.7e12 + start, ...rest].join()),
  );

test('an event says that it failed in JSON Lines and in CSV, and still does once sorted', async () => {
  const event = (failed, end) =>
    JSON.stringify({ job: 'u', station: 'terminal', kind: 'terminal', arrive: 0, end, failed });
  const result = await read(lines(...[true, false, undefined, 'TRUE', { other: 'meaning' }].map(event)));
  expect(failures(result)).toBe('10010');
  const rows = ['true', '', 'false', '1'].map((cell, end) => `u,terminal,terminal,0,${end},${cell}`);
  expect(failures(await read(lines('job,station,kind,arrive,end,failed', ...rows)))).toBe('1001');

  const sorted = [];
  for await (const batch of sortEvents([result.events.toReversed()])) sorted.push(...batch);
  expect(sorted).toEqual(result.events);
});

test.each([
  ['status', ['200', '404', '503', '500 Internal Server Error', '0', '-', 'KO', 'ok'], '00111010'],
  ['success', ['true', 'FALSE', '1', '0', 'no', ''], '010110'],
  ['failed', ['true', 'false', '1', '0'], '1010'],
])('a column named for %s tells which requests failed', async (field, cells, expected) => {
  expect(failures(await read(log('result', cells), columns({ [field]: 'result' })))).toBe(expected);
});

test('a cell that does not say is malformed, unless its column was only guessed', async () => {
  const file = log('status', ['shipped', '0', '502']);
  expect((await read(file, columns({ status: 'status' }))).problems).toEqual([
    expect.stringContaining('2: status: "shipped"'),
  ]);
  expect(failures(await read(file, columns()))).toBe('001');
});

test("JMeter's flag decides, and without it the response code", async () => {
  const rows = (flag) =>
    ['500', '200', 'Non HTTP response code: java.net.SocketException'].map(
      (code, index) => `${1.7e12 + 10 * index},5,T,${code}${flag(index)}`,
    );
  const header = 'timeStamp,elapsed,threadName,responseCode';
  expect(failures(await read(lines(`${header},success`, ...rows((index) => `,${index === 0}`))))).toBe('011');
  expect(failures(await read(lines(header, ...rows(() => ''))))).toBe('101');
});

test.each([1, 3])("%d of a thread's samples that take no time neither overlap nor repeat", async (count) => {
  const instants = Array(count).fill([10, 0]);
  const samples = [[0, 10], ...instants, [10, 20], [30, 15]].map((times) => [...times, 'page', 'T 1-1', true]);
  const { events, findings } = await read(jmeter(...samples));
  expect(findings).toEqual([]);
  const [window] = summarize(events, { length: 'all' });
  expect(window).toMatchObject({ overlaps: 0, responses: { count: 3 + count }, skipped: { duplicate: 0 } });
});

test('a health check among the classes of JMeter or CSV is load only', async () => {
  const result = await read(
    jmeter([0, 5, 'GET /healthz', 'T', false], [10, 5, 'Buy', 'T', true], [20, 5, 'Poll', 'T', true]),
    { housekeeping: /^Poll$/ },
  );
  expect(interactions(result)).toMatchObject([{ job: 'T', class: 'Buy' }]);
  expect(result.events.filter(({ station, job }) => station === 'server' && job !== 'T')).toHaveLength(2);
  expect(result.notes).toContain(
    'Took 2 of 3 requests for health checks, scrapes or other housekeeping: "GET /healthz" (1), "Poll" (1).',
  );

  const requests = await read(log('route', ['/metrics', '/cart']), columns({ class: 'route' }));
  expect(interactions(requests)).toMatchObject([{ class: '/cart' }]);
});
