import { expect, test } from 'vitest';
import { read } from '../../testing/read';

const EPOCH = 1_700_000_000;
const span = (id, parentId, serviceName, kind, from, to, more = {}) => ({
  traceId: 'abc',
  id,
  parentId,
  kind,
  name: 'get',
  timestamp: (EPOCH + from) * 1e6,
  duration: (to - from) * 1e6,
  localEndpoint: { serviceName },
  ...more,
});
const spans = [
  span('1', undefined, 'web', 'SERVER', 0, 10, { tags: { 'http.path': '/cart/7', 'session.id': 'u1' } }),
  span('2', '1', 'web', 'CLIENT', 1, 8, { remoteEndpoint: { serviceName: 'cart' } }),
  span('2', '1', 'cart', 'SERVER', 2, 7, { shared: true }),
  span('3', '2', 'cart', 'CLIENT', 3, 5, { remoteEndpoint: { serviceName: 'mysql', ipv4: '192.0.2.1' } }),
];
const rows = ({ events }) => events.map(({ station, arrive, end }) => [station, arrive - EPOCH, end - EPOCH]).sort();
const json = (value) => JSON.stringify(value);

test.each([
  ['a list of spans', JSON.stringify(spans, null, 2)],
  ['a list of traces', json([[], spans.toReversed()])],
  ['a span a line', spans.map(json).join('\r\n')],
  ['a list a line', [[], spans.slice(0, 1), spans.slice(1)].map(json).join('\n')],
  ['two files', [json(spans.slice(0, 2)), json([spans.slice(2)])]],
  ['UTF-16', Buffer.from(`\uFEFF${json(spans)}`, 'utf16le')],
  ['UTF-8 with a byte-order mark', `\uFEFF${json(spans)}`],
])('a call whose ends share an id is read from %s', async (_, content) => {
  const result = await read(content);
  expect(rows(result)).toEqual([
    ['cart', 2, 3],
    ['cart', 5, 7],
    ['mysql', 3, 5],
    ['terminal', 0, 10],
    ['web', 0, 2],
    ['web', 7, 10],
  ]);
  expect(result.problems).toEqual([]);
  expect(result.events[0]).toMatchObject({ job: 'u1', class: 'GET /cart' });
});

test('an unfinished span is counted, but a message may take no time', async () => {
  const unfinished = (id, kind) => span(id, '1', 'web', kind, 9, 9, { duration: undefined });
  const lines = [spans[0], unfinished('4', 'PRODUCER'), unfinished('5', 'CLIENT'), { ...spans[1], kind: 'PEER' }];
  const { problems, findings } = await read(lines.map(json).join('\n'));
  expect(problems).toEqual([expect.stringMatching(/^4: .* unknown kind "PEER"/)]);
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'unfinished-spans', parameters: expect.objectContaining({ count: 1 }) }),
  );
});

test('version 1 is refused', async () => {
  const old = {
    ...spans[0],
    localEndpoint: undefined,
    annotations: [{ value: 'sr', endpoint: { serviceName: 'web' } }],
  };
  await expect(read(json([old]))).rejects.toThrow(':1: is Zipkin v1');
});
