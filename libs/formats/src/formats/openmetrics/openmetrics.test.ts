import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read, readCounters } from '../../testing/read';
import { formatSample } from './write-sample';

const sample = { metric: 'a_total', labels: { path: '/{id} "x"\\', job: 'web' }, time: 1_700_000_000.5, value: 12 };

test.each([
  ['OpenMetrics', '# TYPE a counter\na_total{path="/{id} \\"x\\"\\\\",job="web"} 12 1700000000.5\n# EOF'],
  ['milliseconds', 'a_total { path="/{id} \\"x\\"\\\\", job="web", } 1.2e1 1700000000500\r\n'],
  ['an exemplar', 'a_total{path="/{id} \\"x\\"\\\\",job="web"} 12 1700000000.5 # {trace_id="1"} 1 1700000000\n'],
  ["promtool's dump", '{__name__="a_total", path="/{id} \\"x\\"\\\\", job="web"} 12 1700000000500\n'],
  ['gzip', gzipSync(`${formatSample(sample)}\n`)],
  [
    'query JSON',
    JSON.stringify({
      status: 'success',
      data: {
        resultType: 'matrix',
        result: [{ metric: { __name__: 'a_total', ...sample.labels }, values: [[sample.time, '12']] }],
      },
    }),
  ],
  [
    "promtool's JSON",
    JSON.stringify([{ metric: { __name__: 'a_total', ...sample.labels }, value: [sample.time, '12'] }]),
  ],
])('reads %s', async (_, content) => {
  expect(await readCounters(content)).toMatchObject({ samples: [sample], problems: [] });
});

test("what is written of an expression's samples is read back", async () => {
  const own = { ...sample, metric: 'sum(rate(a{b="c"}[1m]))' };
  expect((await readCounters(`${formatSample(own)}\n`)).samples).toEqual([own]);
});

test('a bad line is named and costs only itself, and NaN is no zero', async () => {
  const { samples, problems } = await readCounters(
    'up 1 1700000000\nup one 1700000015\nup{a=1} 1 2\nup NaN 1700000030\nup 1',
  );
  expect(samples.map(({ value }) => value)).toEqual([1, NaN]);
  expect(problems).toEqual([
    '2: the value "one" is not a number',
    expect.stringMatching(/^3: .* is not name\{labels\} value timestamp/),
    expect.stringMatching(/^5: has no timestamp.*cut short/),
  ]);
});

test.each([
  ['# TYPE up gauge\nup 1\n', 'line 2: has no timestamp'],
  ['{"status":"error","errorType":"bad_data","error":"parse error"}', 'holds the server\'s error, "parse error"'],
  ['{"data":{"resultType":"matrix","result":[{"metric":{"job":"a"},"values":[[1,"2"]]}]}}', 'not a rate or a sum'],
  ['job,station,kind,arrive,end\n1,cpu,service,0,1\n', 'looks like a trace, not metrics'],
  ['hello\n', ':1: unknown format of metrics'],
])('refuses %j', async (content, message) => {
  await expect(readCounters(content)).rejects.toThrow(message);
});

test("a saved answer's warning is passed on", async () => {
  const result = [{ metric: { __name__: 'up' }, values: [[1, '1']] }];
  const answer = { status: 'success', data: { resultType: 'matrix', result }, warnings: ['a store is down'] };
  expect((await readCounters(JSON.stringify(answer))).codes).toEqual(['server-warning']);
});

test('metrics given as a trace are refused with the flag that reads them', async () => {
  await expect(read('up 1 1700000000\n')).rejects.toThrow('give it with --metrics');
});
