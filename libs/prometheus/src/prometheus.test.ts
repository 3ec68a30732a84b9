/** What a real server cannot be made to do at will. test/services/prometheus.test.ts has the real one. */
import { InputError } from '@kneepoint/trace';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { fetchSamples, isAddress, parseTarget } from './index';

/** `answer` is given each request and how many came before, and returns its status, body and headers. */
async function fetchFrom(answer, { path = '', token, to = 2000 } = {}) {
  let count = 0;
  const server = createServer((request, response) => {
    const [status, body, headers] = answer(request, count++);
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const heard = { times: [], warnings: [] };
  const target = parseTarget(`http://127.0.0.1:${server.address().port}${path}`, { token });
  const receiver = { add: ({ time }) => heard.times.push(time), warn: (warning) => heard.warnings.push(warning) };
  await fetchSamples(target, { query: 'up', isSelector: true }, { from: 1000, to }, receiver);
  return heard;
}

/** A sample every 100 s, with both ends of the range, as Prometheus 2 gives them. */
function samplesFor({ url }, extra = {}) {
  const parameters = new URL(url, 'http://127.0.0.1').searchParams;
  const end = Number(parameters.get('time'));
  const length = Number(/\[(\d+)s\]/.exec(parameters.get('query'))[1]);
  const values = [];
  for (let time = 100 * Math.ceil((end - length) / 100); time <= end; time += 100) values.push([time, '1']);
  if (values.length > 12) return [422, { status: 'error', error: 'query processing would load too many samples' }];
  return [200, { status: 'success', data: { result: [{ metric: { __name__: 'up' }, values }] }, ...extra }];
}

test("pages shrink to the server's limit, and give every sample once", async () => {
  const { times } = await fetchFrom((request) => samplesFor(request), { to: 20_000 });
  expect(times).toEqual(Array.from({ length: 191 }, (_, index) => 1000 + 100 * index));
});

test('a failure that may pass is tried again, and a warning is passed on', async () => {
  const failures = [
    [503, 'starting'],
    [429, 'slow down'],
  ];
  const heard = await fetchFrom(
    (request, count) => failures[count] ?? samplesFor(request, { warnings: ['a store is down'] }),
  );
  expect(heard).toMatchObject({ times: { length: 11 }, warnings: ['a store is down'] });
});

test('a bearer token and a path prefix are used', async () => {
  const answer = (request) =>
    request.headers.authorization === 'Bearer abc' && request.url.startsWith('/prom/api/v1/query?')
      ? samplesFor(request)
      : [404, ''];
  expect((await fetchFrom(answer, { path: '/prom/api/v1/', token: 'abc\n' })).times).toHaveLength(11);
});

test.each([
  [[401, 'bad token Bearer hunter2'], 'refused access (401, "bad token Bearer ***")'],
  [
    [400, { status: 'error', error: 'parse error at char 3' }],
    'refused the query "up[1001s]": "parse error at char 3"',
  ],
  [[200, '<html>'], 'has no Prometheus API'],
  [[302, '', { location: '/login?token=hunter2' }], 'redirects to "/login"'],
  [[422, { status: 'error', error: 'too many samples' }], 'even a minute of it is too much'],
])('%j is bad input, told without the secret', async (reply, message) => {
  const error = await fetchFrom(() => reply, { token: 'hunter2' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(error.message).not.toContain('hunter2');
});

test.each([
  'http://me:hun/ter2@127.0.0.1',
  'me:hunter2@127.0.0.1:9090',
  'ftp://me:hunter2@127.0.0.1',
  'http://127.0.0.1/?key=hunter2',
])('the address %s is refused unquoted', (text) => {
  expect(isAddress(text)).toBe(true);
  expect(() => parseTarget(text)).toThrow(/^(?!.*ter2)--metrics must be/);
});
