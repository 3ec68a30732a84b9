import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, runJson, scratch, start } from '../support/command';
import { shows, startDashboard } from '../support/page';
import { exportTo, probedBatches, toJson } from '../support/spans';

const BATCHES = probedBatches();
const JSON_BODY = { 'content-type': 'application/json' };
const MODEL = ['--window', '20s', '--system', 'web'];

const replayed = () => {
  const folder = scratch({ 'spans.jsonl': BATCHES.map(toJson).join('\n') });
  return runJson(['replay', 'spans.jsonl', ...MODEL], { folder });
};

test("the dashboard shows replay's windows of the spans that it is sent, and says what is wrong until then", async () => {
  const flags = ['--otlp-port', '0', '--trace-wait', '2s', ...MODEL];
  const { address, output } = await startDashboard(flags, { finished: false });
  await shows(() => output.stdout).toContain('OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:');
  const [, endpoint] = /ENDPOINT=(\S+)/.exec(output.stdout);
  const ask = async (path) => (await fetch(`${address}api/${path}`)).json();
  await fetch(endpoint, { method: 'POST' });
  expect(await ask('overview')).toMatchObject({ state: 'live', problem: expect.stringContaining('/v1/traces') });

  await exportTo(endpoint, BATCHES);
  const rows = (await replayed()).map(({ end, interactions }) => ({
    end,
    interactions,
    observed: expect.closeTo(0.042, 5),
  }));
  expect(rows).toHaveLength(4);
  await shows(() => ask('rows?system=web')).toMatchObject(rows);
  const { problem, systems } = await ask('overview');
  expect(problem).toBeUndefined();
  expect(systems[0].notes).toContain('Read 663 spans in 363 traces, with 363 interactions.');

  // No trace follows this one, so no window can tell of it.
  const notes = async () => (await ask('overview')).systems[0].notes.join();
  await shows(async () => {
    await fetch(`${endpoint}/v1/traces`, { method: 'POST', body: toJson(BATCHES[0]), headers: JSON_BODY });
    return notes();
  }).toContain('Lost the work of');

  const taken = await run(['dashboard', '--port', '0', '--otlp', '--otlp-port', new URL(endpoint).port]);
  expect(taken).toMatchObject({ status: 2, stderr: expect.stringContaining('--otlp-port') });
});

test('the dashboard keeps systems apart, and doubts only the one whose spans are flawed', async () => {
  const flags = ['--otlp-port', '0', '--trace-wait', '2s', '--system-attribute', 'service.namespace'];
  const { address, output } = await startDashboard(flags, { finished: false });
  await shows(() => output.stdout).toContain('OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:');
  const [sound, flawed] = ['sound', 'flawed'].map((name) => ({
    attributes: { 'service.name': 'web', 'service.namespace': name },
  }));
  const requests = BATCHES.filter((trace) => trace.length === 2);
  // Every other request is of the flawed system, and one in five of those lacks its root.
  const traces = requests.map((trace, index) =>
    trace.slice(index % 10 === 1 ? 1 : 0).map((span) => ({ ...span, resource: index % 2 ? flawed : sound })),
  );
  await exportTo(/ENDPOINT=(\S+)/.exec(output.stdout)[1], traces);
  const flawsOf = async (system) => {
    const { basis } = await (await fetch(`${address}api/view?system=${system}`)).json();
    const { systems } = await (await fetch(`${address}api/overview`)).json();
    const ofFeed = systems.find((each) => each.system === system)?.findings ?? [];
    return basis && [...basis.findings, ...ofFeed].filter(({ code }) => code === 'orphan-spans');
  };
  await shows(() => flawsOf('flawed')).toMatchObject([{ severity: 'warning', parameters: { count: 30 } }]);
  expect(await flawsOf('sound')).toEqual([]);
});

test('collect writes the events of every trace, open or not, when it is stopped', async () => {
  const file = join(scratch(), 'events.jsonl');
  const collector = start(['collect', '--otlp', '--otlp-port', '0', '--system', 'web', '--output', file]);
  await shows(() => collector.output.stderr).toContain('Receiving OTLP');
  await exportTo(/"endpoint":"([^"]+)/.exec(collector.output.stderr)[1], BATCHES);
  expect(await collector.stop()).toMatchObject({ status: 0, stderr: expect.stringContaining('"spans":663') });
  const figures = ({ end, interactions, failures, observed, predicted }) => ({
    end,
    interactions,
    failures,
    observed,
    predicted,
  });
  expect((await runJson(['replay', file, ...MODEL])).map(figures)).toEqual((await replayed()).map(figures));
});
