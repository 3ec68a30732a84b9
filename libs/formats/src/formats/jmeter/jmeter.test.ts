import { TimeOrigin } from '@kneepoint/trace';
import { expect, test } from 'vitest';
import { read } from '../../testing/read';

const header =
  'timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,failureMessage,bytes,sentBytes,' +
  'grpThreads,allThreads,URL,Latency,IdleTime,Connect';
const EPOCH = 1_700_000_000_000;

function row(start, elapsed, label, { thread = 'Users 1-1', message = 'OK', failure = '', idle = 0 } = {}) {
  return `${EPOCH + start},${elapsed},${label},200,"${message}",${thread},text,${!failure},"${failure}",9,9,2,2,null,1,${idle},0`;
}
const transaction = (start, elapsed, idle, samples = 2) =>
  row(start, elapsed, 'Buy', {
    idle,
    message: `Number of samples in transaction : ${samples}, number of failing samples : 0`,
  });

/** Requests as "label start+elapsed", in milliseconds. */
async function requestsIn(rows, options = {}) {
  const origin = new TimeOrigin();
  const { events, notes, problems } = await read(`${rows.join('\n')}\n`, { origin, ...options });
  const describe = (event) =>
    `${event.class} ${Math.round(1000 * event.arrive - (EPOCH - 1000 * origin.seconds))}+${Math.round(1000 * (event.end - event.arrive))}`;
  return { requests: events.filter(({ kind }) => kind === 'terminal').map(describe), events, notes, problems };
}

test.each([[[header]], [[]]])('a sample is an interaction and a whole stay, with header %#', async (above) => {
  const { events } = await read([...above, row(125, 250, 'Home')].join('\n'));
  const sample = { job: 'Users 1-1', class: 'Home', arrive: 1_700_000_000.125, end: 1_700_000_000.375 };
  expect(events).toEqual([
    { system: 'default', ...sample, station: 'server', kind: 'service' },
    { system: 'default', ...sample, station: 'terminal', kind: 'terminal' },
  ]);
});

test('sub-results and transactions are not counted twice, in any order', async () => {
  const rows = [
    row(500, 100, 'Home'),
    row(500, 40, 'Home-0'),
    row(545, 55, 'Home-1'),
    row(550, 20, 'http://shop/logo.png'),
    row(520, 10, 'Home', { thread: 'Users 1-2' }),
    row(900, 50, 'Home-2'),
    transaction(0, 150, 800),
    transaction(2000, 0, 0, 0),
  ];
  for (const order of [rows, rows.toReversed()]) {
    const { requests, notes } = await requestsIn([header, ...order]);
    expect(requests).toEqual(['Home 520+10', 'Home 500+100', 'Home-2 900+50']);
    expect(notes).toMatch(/3 sub-results[^]*1 transaction row/);
  }
});

test('a transaction stands in for samples that were not saved', async () => {
  const { requests } = await requestsIn([header, transaction(0, 150, 0), row(150, 10, 'Out'), transaction(400, 90, 0)]);
  expect(requests).toEqual(['Buy 0+150', 'Out 150+10', 'Buy 400+90']);
});

test('failures count as load and are marked, whatever their message holds', async () => {
  const rows = [
    header,
    row(0, 5, 'Pay', { failure: 'Expected:\n\n""ok"", got' }),
    row(50, 9, 'Pay'),
    row(90, 'x', 'Pay'),
  ];
  expect(await requestsIn(rows)).toMatchObject({
    requests: ['Pay 0+5', 'Pay 50+9'],
    events: [{}, { kind: 'terminal', failed: true }, {}, expect.not.objectContaining({ failed: true })],
    problems: ['6: elapsed: "x" is not a number of milliseconds'],
  });
});

test.each(['start', 'end'])('times stamped at the %s are recognised', async (stamps) => {
  const samples = Array.from({ length: 30 }, (_, index) => [
    220 * (index >> 1) + 200 * (index % 2),
    index % 2 ? 10 : 190,
  ]);
  const rows = samples.map(([start, elapsed]) => row(stamps === 'end' ? start + elapsed : start, elapsed, 'A'));
  expect((await requestsIn([header, ...rows])).requests).toEqual(samples.map((each) => `A ${each.join('+')}`));
});

test('numbers that a spreadsheet has rewritten keep their values', async () => {
  const rows = ['timeStamp;elapsed;label;threadName', '1.700.000.000.000;1.525;A;T', '1700000002,5;7;B;T'];
  expect((await requestsIn(rows)).requests).toEqual(['A 0+1525', 'B 2500+7']);
});

test('threads of one name on two machines are two jobs', async () => {
  const { events } = await requestsIn([`${header},Hostname`, `${row(0, 90, 'A')},east`, `${row(10, 20, 'A')},west`]);
  expect(new Set(events.map(({ job }) => job))).toEqual(new Set(['east Users 1-1', 'west Users 1-1']));
});

test('results without thread names are refused', async () => {
  await expect(read(`timeStamp,elapsed,label\n${EPOCH},5,A\n`)).rejects.toThrow(
    "trace:1: JMeter's results lack threadName",
  );
});
