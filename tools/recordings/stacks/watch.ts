/** A Prometheus that watches one stack as if its core were the whole host. */
import { LOOPBACK, findFreePorts } from '../../services/processes';
import { OBSERVER_CORE, STACK_CORE, type Ports, type Servers, type Stack } from './stack';

/** Returns the server's answer with every sample of the last so many seconds. */
type Samples = (seconds: number) => Promise<string>;

const KEPT = 'node_cpu_seconds_total|namedprocess_namegroup_cpu_seconds_total|nginx_.*|haproxy_backend_http_.*';

export async function watch(stack: Stack, servers: Servers, ports: Ports): Promise<Samples> {
  const [node = 0, processes = 0, prometheus = 0] = await findFreePorts(0, 0, 0);
  await servers.start('node-exporter', OBSERVER_CORE, 'Listening on', [
    'prometheus-node-exporter',
    '--collector.disable-defaults',
    '--collector.cpu',
    `--web.config.file=${servers.write('node-exporter/web.yml', '')}`,
    `--web.listen-address=${LOOPBACK}:${node}`,
  ]);

  // Children are counted with the server that started them.
  const groups = stack.processes.map((name) => ({ name, cmdline: [servers.path(name)] }));
  await servers.start('process-exporter', OBSERVER_CORE, 'Listening on', [
    'prometheus-process-exporter',
    `-config.path=${servers.write('process-exporter/groups.yml', JSON.stringify({ process_names: groups }))}`,
    '-threads=false',
    '-gather-smaps=false',
    `-web.listen-address=${LOOPBACK}:${processes}`,
  ]);

  const jobs = Object.entries({ node, process: processes, [stack.name]: ports.metrics }).map(([name, port]) => ({
    job_name: name,
    static_configs: [{ targets: [`${LOOPBACK}:${port}`] }],
    metric_relabel_configs: [{ source_labels: ['cpu'], regex: `|${STACK_CORE}`, action: 'keep' }],
  }));
  const configuration = JSON.stringify({ global: { scrape_interval: '5s' }, scrape_configs: jobs });
  await servers.start('prometheus', OBSERVER_CORE, 'Server is ready to receive web requests', [
    'prometheus',
    `--config.file=${servers.write('prometheus/prometheus.yml', configuration)}`,
    `--storage.tsdb.path=${servers.path('prometheus', 'data')}`,
    `--web.listen-address=${LOOPBACK}:${prometheus}`,
  ]);

  return async (seconds) => {
    const query = new URLSearchParams({ query: `{__name__=~"${KEPT}"}[${seconds}s]` });
    const response = await fetch(`http://${LOOPBACK}:${prometheus}/api/v1/query?${query.toString()}`);
    if (!response.ok) throw new Error(`Prometheus answered ${response.status}: ${await response.text()}`);
    return response.text();
  };
}
