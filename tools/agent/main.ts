/**
 * Two services under OpenTelemetry's Java agent send their spans to `dashboard --otlp`, and the page's counts and mean
 * times are set beside the services' own. It needs a JDK, and Maven to fetch the agent once.
 */
import type { Row, View } from '@kneepoint/page-data';
import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { run } from '../services/processes';

const AGENT_VERSION = '2.34.0';
const CACHE = join(import.meta.dirname, '..', '..', '.cache');
const AGENT = join(CACHE, `opentelemetry-javaagent-${AGENT_VERSION}.jar`);

const USERS = 8;
const THINK_MILLISECONDS = 200;
const LOAD_SECONDS = 90;

/** The page is whole ten seconds after the last span. */
const SETTLING_SECONDS = 14;

/** A span also holds the little that the server and the agent do around the handler. */
const TOLERANCE = 0.02;

interface Totals {
  requests: number;
  seconds: number;
}

const children: ChildProcess[] = [];

function start(command: string[], variables: Record<string, string> = {}): { line(): Promise<string>; end(): void } {
  const [program = '', ...rest] = command;
  const child = spawn(program, rest, { env: { ...process.env, ...variables }, stdio: ['pipe', 'pipe', 'inherit'] });
  children.push(child);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async line() {
      const next = await lines.next();
      if (next.done) throw new Error(`${program} ended early`);
      return next.value;
    },
    end: () => child.stdin.end(),
  };
}

async function startService(
  variables: Record<string, string>,
  ...given: string[]
): Promise<{ url: string; stop(): Promise<Totals> }> {
  const service = start(['java', `-javaagent:${AGENT}`, '-cp', join(CACHE, 'shop'), 'Shop', ...given], variables);
  return {
    url: `http://127.0.0.1:${await service.line()}/buy`,
    async stop() {
      service.end();
      const [requests, seconds] = (await service.line()).split(' ');
      return { requests: Number(requests), seconds: Number(seconds) };
    },
  };
}

async function beUser(url: string, until: number): Promise<void> {
  while (performance.now() < until) {
    await fetch(url);
    await sleep(2 * THINK_MILLISECONDS * Math.random());
  }
}

/** Prints a row of the table, and says whether the two agree. */
function compare(name: string, own: Totals, shown: Totals): boolean {
  const difference = shown.seconds / own.seconds - 1;
  const cells = [own, shown].flatMap(({ requests, seconds }) => [requests, (1000 * seconds).toFixed(2)]);
  console.log(`| ${[name, ...cells, `${(100 * difference).toFixed(2)}%`].join(' | ')} |`);
  return shown.requests === own.requests && Math.abs(difference) <= TOLERANCE;
}

async function check(): Promise<boolean> {
  const flags = ['--otlp', '--otlp-port', '0', '--port', '0', '--system', 'shop', '--window', '10s'];
  const dashboard = start([process.execPath, 'dist/kneepoint.cjs', 'dashboard', ...flags]);
  const page = (await dashboard.line()).replace('Dashboard: ', '');
  const endpoint = { OTEL_EXPORTER_OTLP_ENDPOINT: (await dashboard.line()).replace(/.*=/, '') };
  const packed = { OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip' };
  const bank = await startService({ ...endpoint, ...packed, OTEL_SERVICE_NAME: 'bank' }, '40');
  const web = await startService({ ...endpoint, OTEL_SERVICE_NAME: 'web' }, '20', bank.url);
  const ask = async <Answer>(path: string): Promise<Answer> => (await fetch(`${page}api/${path}`)).json() as Answer;

  const began = performance.now();
  const load = Promise.all(Array.from({ length: USERS }, () => beUser(web.url, began + 1000 * LOAD_SECONDS)));
  const isEmpty = async (): Promise<boolean> => !Array.isArray(await ask('rows?system=shop'));
  while ((await isEmpty()) && performance.now() < began + 1000 * LOAD_SECONDS) await sleep(500);
  console.log(
    `The page had its first window ${Math.round((performance.now() - began) / 1000)} s after the load began.`,
  );
  await load;
  const ofWeb = await web.stop();
  const ofBank = await bank.stop();
  await sleep(1000 * SETTLING_SECONDS);

  const rows = await ask<Row[]>('rows?system=shop');
  const { result } = await ask<View>(`view?system=shop&from=0&to=${rows.at(-1)?.end ?? 0}`);
  const station = result.stations.find(({ name }) => name === 'bank');
  const visits = station?.visits ?? NaN;
  console.log('| Service | Its count | Its mean (ms) | The page: count | Mean (ms) | Difference |');
  console.log('| --- | --- | --- | --- | --- | --- |');
  return [
    compare('web', ofWeb, { requests: result.interactions, seconds: result.observed.responseTime ?? NaN }),
    compare('bank', ofBank, {
      requests: Math.round(visits * result.interactions),
      seconds: (station?.observed.residenceTime ?? NaN) / visits,
    }),
  ].every(Boolean);
}

if (!existsSync(AGENT)) {
  const artifact = `-Dartifact=io.opentelemetry.javaagent:opentelemetry-javaagent:${AGENT_VERSION}`;
  run('mvn', ['--batch-mode', '--quiet', 'dependency:copy', artifact, `-DoutputDirectory=${CACHE}`]);
}
run('javac', ['--release', '25', '-d', join(CACHE, 'shop'), join(import.meta.dirname, 'Shop.java')]);
try {
  process.exitCode = (await check()) ? 0 : 1;
} finally {
  for (const child of children) child.kill();
}
