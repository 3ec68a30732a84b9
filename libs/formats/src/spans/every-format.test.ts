import { describe, expect, test } from 'vitest';
import { read } from '../testing/read';
import { EPOCH, SPAN_WRITERS } from '../testing/span-files';

const milliseconds = (seconds) => Math.round(1000 * (seconds - EPOCH));
const stays = ({ events }) =>
  events.map(({ station, arrive, end }) => `${station} ${milliseconds(arrive)}-${milliseconds(end)}`).join(', ');
const interactions = ({ events }) => events.filter(({ kind }) => kind === 'terminal');
const found = ({ findings }, code) => findings.find((each) => each.code === code);

/** A trace for each, 100 ms apart. */
const roots = (list) =>
  list.map((more, index) => ({ trace: index + 1, from: 100 * index, to: 100 * index + 50, ...more }));
const calls = (list) =>
  roots(list.map(() => ({}))).flatMap((root, index) => [
    root,
    { ...root, id: 2, parent: 1, kind: 'client', from: root.from + 10, to: root.from + 20, attributes: list[index] },
  ]);
const callees = ({ events }) =>
  events.map(({ station }) => station).filter((name) => !['web', 'terminal'].includes(name));

describe.each(SPAN_WRITERS)('in %s', (_, write) => {
  test('what the conventions renamed is one station, under the name seen first', async () => {
    const pairs = [
      [
        { 'db.system': 'mssql', 'net.peer.name': 'sql1' },
        { 'db.system.name': 'microsoft.sql_server', 'server.address': 'sql1' },
        'mssql@sql1',
      ],
      [
        { 'db.system.name': 'oracle.db', 'server.address': 'oracle' },
        { 'db.system': 'oracle', 'net.peer.name': 'oracle' },
        'oracle.db@oracle',
      ],
      [{ 'db.system': 'dynamodb' }, { 'db.system.name': 'aws.dynamodb' }, 'dynamodb'],
      [{ 'messaging.system': 'aws_sqs' }, { 'messaging.system.name': 'aws.sqs' }, 'aws_sqs'],
      [{ 'peer.service': 'ledger' }, { 'server.service.name': 'ledger' }, 'ledger'],
      [{ 'rpc.service': 'shop.Cart', 'rpc.method': 'Add' }, { 'rpc.method': 'shop.Cart/Add' }, 'shop.Cart'],
      [
        { 'http.url': 'https://bank.example/pay' },
        { 'server.address': 'bank.example', 'server.port': 443 },
        'bank.example',
      ],
      [{ 'http.host': 'tax:8080' }, { 'server.address': 'tax', 'server.port': 8080 }, 'tax:8080'],
    ];
    const result = await read(write(calls(pairs.flatMap(([first, second]) => [first, second]))));
    expect(callees(result)).toEqual(pairs.flatMap(([, , name]) => [name, name]));
  });

  test('two hosts of one make stay two stations', async () => {
    const hosts = [
      { 'db.system': 'mssql', 'server.address': 'a' },
      { 'db.system.name': 'microsoft.sql_server', 'server.address': 'b' },
    ];
    expect(callees(await read(write(calls(hosts))))).toEqual(['mssql@a', 'microsoft.sql_server@b']);
  });

  test('a captured header names the user, however it is spelt', async () => {
    const headers = [
      { 'http.request.header.x-session': ['ada'] },
      { 'http.request.header.x_session': ['ada'] },
      { 'http.request.header.x-session': 'ada' },
      { 'http.request.header.x-session': ['bo', 'cy'] },
      { 'http.request.header.x-session': [] },
    ];
    const file = write(roots(headers.map((attributes) => ({ attributes }))));
    const result = await read(file, { jobAttribute: 'http.request.header.X-Session' });
    expect(interactions(result).map(({ job }) => job)).toEqual(['ada', 'ada', 'ada', 'bo,cy', '5'.padStart(32, '0')]);
  });

  test('a span that never ended leaves its time and its children to its parent', async () => {
    const result = await read(
      write([
        { from: 0, to: 50 },
        { id: 2, parent: 1, kind: 'client', from: 10 },
        { id: 3, parent: 2, service: 'pay', from: 15, to: 25 },
        { id: 4, parent: 1, kind: 'client', from: 40 },
        { id: 5, parent: 4, service: 'mail', from: 60, to: 70 },
      ]),
    );
    expect(stays(result)).toBe('web 0-15, pay 15-25, web 25-50, terminal 0-50, mail 60-70');
    expect(result.problems).toEqual([]);
    expect(found(result, 'unfinished-spans')).toMatchObject({ severity: 'info', parameters: { count: 2, roots: 0 } });
    expect(found(result, 'orphan-spans')).toBeUndefined();
  });

  test('a root that never ended is no interaction, and casts doubt', async () => {
    const cut = [
      { trace: 2, from: 100 },
      { trace: 2, id: 2, parent: 1, service: 'pay', from: 110, to: 120 },
    ];
    const result = await read(write([{ from: 0, to: 50 }, ...cut]), { orphanRoots: true });
    expect(stays(result)).toBe('web 0-50, terminal 0-50, pay 110-120');
    expect(found(result, 'unfinished-spans')).toMatchObject({ severity: 'warning', parameters: { roots: 1 } });
  });

  test("a request fails by its root's status or a 5xx, but not by a 4xx or a child", async () => {
    const cases = [
      [{}, undefined],
      [{ isError: true }, true],
      [{ attributes: { 'http.response.status_code': 503 } }, true],
      [{ attributes: { 'http.status_code': '500' } }, true],
      [{ attributes: { 'http.status_code': 200 }, isError: true }, true],
      [{ attributes: { 'http.response.status_code': 404 }, isError: true }, undefined],
      [{ attributes: { 'otel.status_code': 'ERROR' } }, true],
      [{ attributes: { error: false } }, undefined],
    ];
    const child = { id: 2, parent: 1, kind: 'client', from: 10, to: 20, isError: true };
    const result = await read(write([...roots(cases.map(([root]) => root)), child]));
    expect(interactions(result).map(({ failed }) => failed)).toEqual(cases.map(([, failed]) => failed));
  });

  const get = (path, more) => ({
    name: 'GET',
    attributes: { 'http.request.method': 'GET', 'url.path': path, ...more },
  });
  const query = (name, more) => ({ name, kind: 'client', attributes: { 'db.system': 'postgresql', ...more } });
  const housekeeping = [
    get('/actuator/health/readiness'),
    get('/api/v1/healthz', { 'session.id': 'ada' }),
    get('/', { 'user_agent.original': 'kube-probe/1.31' }),
    get('/stats', { 'http.user_agent': 'Prometheus/2.42.0' }),
    { name: '/grpc.health.v1.Health/Check' },
    query('postgres', { 'db.statement': '' }),
    query('SELECT', { 'db.query.text': 'SELECT ?' }),
    query('SET', { 'db.statement': 'SET search_path = shop', 'thread.name': 'HikariPool-1 connection adder' }),
  ];
  const real = [
    get('/', { 'session.id': 'ada' }),
    get('/health/records/7'),
    get('/api/metrics'),
    { name: 'POST', attributes: { 'http.method': 'POST', 'http.target': '/write', 'http.user_agent': 'Prometheus/3' } },
    query('SELECT orders', { 'db.statement': 'SELECT * FROM orders' }),
    query('SELECT orders'),
  ];

  test('housekeeping is load, but no interaction, class or user', async () => {
    const result = await read(write(roots([...housekeeping, ...real])));
    expect(interactions(result).map(({ arrive }) => milliseconds(arrive) / 100)).toEqual([8, 9, 10, 11, 12, 13]);
    const background = result.events.filter((event) => event.class === undefined);
    expect(background.map(({ arrive, end }) => milliseconds(end) - milliseconds(arrive))).toEqual(Array(8).fill(50));
    expect(new Set([...background.map(({ job }) => job), 'ada']).size).toBe(9);
    expect(JSON.stringify(result.events)).not.toContain('housekeeping');
    expect(found(result, 'housekeeping').parameters).toMatchObject({ count: 8, requests: 14 });
  });

  test('housekeeping stays as it is when there is nothing else, or on request', async () => {
    const alone = await read(write(roots(housekeeping)));
    expect(interactions(alone)).toHaveLength(8);
    expect(interactions(alone)[1].job).toBe('ada');
    expect(found(alone, 'only-housekeeping').parameters.count).toBe(8);

    const file = write(roots([...housekeeping, ...real]));
    expect(interactions(await read(file, { allRequests: true }))).toHaveLength(14);
    expect(interactions(await read(file, { allRequests: true, housekeeping: /orders/ }))).toHaveLength(12);
    expect(found(await read(file, { housekeeping: /carts/ }), 'housekeeping-unmatched')).toBeDefined();
  });
});

test('a part of a Zipkin span with no times adds nothing to the span', async () => {
  const part = { traceId: 'a1', id: 'a1', kind: 'SERVER', localEndpoint: { serviceName: 'web' } };
  const result = await read(JSON.stringify([part, { ...part, timestamp: 1e6 * EPOCH, duration: 50_000 }]));
  expect(stays(result)).toBe('web 0-50, terminal 0-50');
  expect(result.findings.map(({ severity }) => severity)).not.toContain('warning');
});
