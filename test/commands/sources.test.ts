import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ROOT, example, run, runJson, scratch } from '../support/command';
import { SHOP } from '../support/spans';

const corpus = process.env.KNEEPOINT_CORPUS;
const linesOf = (path) => gunzipSync(readFileSync(path)).toString().trimEnd().split('\n');
/** The wording names the file. */
const figures = (result) => ({ ...result, warnings: undefined, findings: result.findings.map(({ code }) => code) });
const replay = async (path, ...flags) => (await runJson(['replay', path, '--window', 'all', ...flags]))[0];
const savedAs = (name, text) => join(scratch({ [name]: text }), name);

describe.skipIf(!corpus)("another project's scheduler trace", () => {
  test.each([
    ['lisa.trace-cmd', 'Read 6.68 s on 6 CPUs: 1,856 switches, 1,068 wake-ups.'],
    ['android.systrace', 'Read 5.00 s on 2 CPUs: 11,074 switches, 6,827 wake-ups.'],
  ])('%s gives its known counts', async (name, counts) => {
    const { status, stderr } = await run([
      'replay',
      resolve(ROOT, corpus, 'public', `${name}.txt.gz`),
      '--window',
      'all',
    ]);
    expect(status, stderr).toBe(0);
    expect(stderr).toContain(counts);
    expect(stderr).not.toMatch(/\.txt\.gz:\d/);
  });
});

test('a recording whose reads are dealt to two devices has its disk time shared between them', async () => {
  const path = example('recordings/timeshare-12.perf.txt.gz');
  const dealt = linesOf(path).map((line) =>
    line.replace(/254,0( .* (\d+) \+ )/, (_, rest, sector) => `8,${(sector >> 11) % 4 ? 0 : 16}${rest}`),
  );
  const flags = ['--tasks', '^user-'];
  const [one, two] = await Promise.all([
    replay(path, ...flags, '--servers', 'disk=3'),
    replay(savedAs('two.txt', dealt.join('\n')), ...flags, '--servers', 'disk-8:16=2'),
  ]);
  const at = ({ stations }, name) => stations.find((station) => station.name === name);
  const disks = two.stations.filter(({ name }) => name.startsWith('disk'));
  expect([at(one, 'disk').servers, at(two, 'disk-8:16').servers]).toEqual([3, 2]);
  expect(disks.reduce((sum, { visits }) => sum + visits, 0)).toBeCloseTo(at(one, 'disk').visits, 9);
  const issued = (device) => dealt.filter((line) => line.includes(`block_rq_issue: ${device} `)).length;
  expect(at(two, 'disk-8:16').visits / at(one, 'disk').visits).toBeCloseTo(
    issued('8,16') / (issued('8,0') + issued('8,16')),
    1,
  );
});

test('a recording gives the same figures as Zipkin JSON as it does as OTLP', async () => {
  const tags = (attributes) =>
    Object.fromEntries(attributes.map(({ key, value }) => [key, String(Object.values(value)[0])]));
  const microseconds = (time) => Number((BigInt(time) + 500n) / 1000n);
  const spans = linesOf(SHOP)
    .flatMap((line) => JSON.parse(line).resourceSpans)
    .flatMap(({ resource, scopeSpans }) =>
      scopeSpans
        .flatMap((scope) => scope.spans)
        .map((span) => ({
          traceId: span.traceId,
          id: span.spanId,
          parentId: span.parentSpanId,
          name: span.name,
          kind: { 2: 'SERVER', 3: 'CLIENT' }[span.kind],
          timestamp: microseconds(span.startTimeUnixNano),
          duration: microseconds(span.endTimeUnixNano) - microseconds(span.startTimeUnixNano),
          localEndpoint: { serviceName: tags(resource.attributes)['service.name'] },
          tags: tags(span.attributes),
        })),
    );
  const [otlp, zipkin] = await Promise.all([replay(SHOP), replay(savedAs('zipkin.json', JSON.stringify(spans)))]);
  expect(figures(zipkin)).toEqual(figures(otlp));
});

test('a fitted model saved for JMVA solves and predicts as the one saved as JSON does', async () => {
  const folder = scratch();
  const trace = example('recordings/postgres-28.perf.txt.gz');
  const [json, jmva] = await Promise.all(
    ['model.json', 'model.jmva'].map(async (name) => {
      await replay(trace, '--tasks', '^postgres', '--save-model', join(folder, name));
      return (await runJson(['solve', name, '--users', '60'], { folder }))[0];
    }),
  );
  expect(readFileSync(join(folder, 'model.jmva'), 'utf8')).toContain('<closedclass name="users" population="28"/>');
  expect(jmva.throughput / json.throughput).toBeCloseTo(1, 2);
  const [predicted] = await runJson(['predict', 'model.jmva', '--users', '60'], { folder });
  expect(predicted.responseTime).toBeCloseTo(jmva.responseTime, 9);
});

test('solve says what it made of a JMVA file', async () => {
  const [result] = await runJson(['solve', example('models/web-shop.jmva'), '--users', '1']);
  expect(result).toMatchObject({ thinkTime: 3, responseTime: expect.closeTo(4 * 0.03 + 3 * 0.02, 9) });
  expect(result.warnings).toEqual([expect.stringContaining('"browsing" is taken as thinking')]);
});
