/** What is seen of a build only with Kafka and InfluxDB running. */
import { findFreePorts } from '../../services';
import { jsonValuesOf, until, type Build } from '../build';
import { shapeOf, type Shape } from '../shape';
import { Cluster } from '../stored-topics';
import { EVENTS, tracesOf } from './inputs';
import { replyTo, type Reply } from './routes';

export interface Services {
  brokers: string;
  /** InfluxDB's address, without a database. */
  influx: string;
}

export interface LiveInterface {
  publish: Shape;
  routes: Record<string, Reply>;
  /** A line for each tag, and for each field with its type. */
  series: string[];
}

interface QueryResponse {
  results: { series?: { name: string; values: string[][] }[] }[];
}

/** The caller removes the topics and the database. */
export async function observeLive(
  build: Build,
  services: Services,
  prefix: string,
  databaseName = prefix,
): Promise<LiveInterface> {
  const database = new URL(`/${databaseName}`, services.influx);
  for (const { commandArguments, input = '' } of Object.values(await tracesOf(build))) {
    await build.print(['replay', ...commandArguments, '--influx', database.href], { input });
  }
  const kafka = ['--brokers', services.brokers, '--prefix', prefix, '--partitions', '1'];
  const publish = shapeOf(jsonValuesOf(await build.print(['publish', EVENTS, ...kafka, '--json'])));

  const ports = await findFreePorts(0, 0);
  const stages = [['ingest'], ['predictor', '--influx', database.href]].map(([stage = '', ...flags], index) => {
    const port = String(ports[index]);
    const running = build.start([stage, ...flags, ...kafka, '--health-port', port]);
    return { stage, address: `http://127.0.0.1:${port}`, running };
  });
  try {
    const routes: Record<string, Reply> = {};
    for (const { stage, address } of stages) {
      await until(
        `${stage} to be ready`,
        async () => (await replyTo(`${address}/readyz`).catch(() => null))?.status === 200,
      );
      for (const route of ['/healthz', '/readyz', '/absent'])
        routes[`${stage} ${route}`] = await replyTo(address + route);
    }
    const cluster = new Cluster(services.brokers, prefix);
    await until('a window', () => cluster.size('windows'));
    // A stage reports on itself when it stops, which saves waiting for its next report.
    await stages[0]?.running.stop();
    await until('the report', async () =>
      (await seriesOf(database)).some((line) => line.startsWith('kneepoint_stage')),
    );
    return { publish, routes, series: await seriesOf(database) };
  } finally {
    await Promise.all(stages.map(({ running }) => running.stop('SIGKILL')));
  }
}

async function seriesOf(database: URL): Promise<string[]> {
  const lines: string[] = [];
  for (const kind of ['tag', 'field']) {
    const url = new URL('/query', database.origin);
    url.search = new URLSearchParams({
      db: database.pathname.slice(1),
      u: decodeURIComponent(database.username),
      p: decodeURIComponent(database.password),
      q: `SHOW ${kind} KEYS`,
    }).toString();
    const { results } = (await (await fetch(url)).json()) as QueryResponse;
    for (const { name, values } of results[0]?.series ?? []) {
      lines.push(...values.map((key) => [name, kind, ...key].join(' ')));
    }
  }
  return lines;
}
