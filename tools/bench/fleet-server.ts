/**
 * Answers range-vector queries as Prometheus does, for a made-up fleet. A real one would take hours to load a week of
 * it. Prints its port, and ends when its standard input does.
 */
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { FLEET_METRICS, ROUTES, STEP_SECONDS, WEEK_END, requestsUntil } from './fleet';

const services = Number(process.argv[2]);
const START = WEEK_END - 8 * 86_400;

function seriesOf(metric: string, service: number, times: number[]): string[] {
  const { isByRoute, labels, value } = FLEET_METRICS[metric] ?? {};
  if (!value) return [];
  const own = {
    __name__: metric,
    job: `service-${service}`,
    namespace: 'shop',
    pod: `service-${service}-0`,
    ...labels,
  };
  return (isByRoute ? ROUTES : ['']).map((uri) => {
    const values = times.map((time) => `[${time},"${value(requestsUntil(time - START, service))}"]`);
    return `{"metric":${JSON.stringify(uri ? { ...own, method: 'GET', uri } : own)},"values":[${values.join()}]}`;
  });
}

const server = createServer((request, response) => {
  const parameters = new URL(request.url ?? '', 'http://127.0.0.1').searchParams;
  const [, metric = '', length = '0'] = /^(\w+).*\[(\d+)s\]$/.exec(parameters.get('query') ?? '') ?? [];
  const end = Number(parameters.get('time'));
  const times: number[] = [];
  const first = STEP_SECONDS * (Math.floor((end - Number(length)) / STEP_SECONDS) + 1);
  if (metric in FLEET_METRICS) for (let time = first; time <= end; time += STEP_SECONDS) times.push(time);
  const result = Array.from({ length: services }, (_, service) => seriesOf(metric, service, times)).flat();
  response.end(`{"status":"success","data":{"resultType":"matrix","result":[${result.join()}]}}`);
});
server.listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
process.stdin.on('end', () => process.exit()).resume();
