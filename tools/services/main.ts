import { messageOf } from '@kneepoint/wording';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { startInflux } from './influx';
import { startKafka } from './kafka';
import { isRunning, stopService, type Service } from './processes';
import { hasPrometheus, startPrometheus } from './prometheus';

const USAGE =
  'usage: npm run services -- start [--kafka-port 9092] [--influx-port 8086] [--prometheus-port 9090] | status | stop';
const FOLDER = join(import.meta.dirname, '..', '..', '.cache', 'services');
const STATE = join(FOLDER, 'services.json');

function running(): Service[] {
  return existsSync(STATE) ? (JSON.parse(readFileSync(STATE, 'utf8')) as Service[]).filter(isRunning) : [];
}

async function start(kafkaPort: number, influxPort: number, prometheusPort: number): Promise<void> {
  const services = running();
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, startService, port] of [
    ['InfluxDB', startInflux, influxPort],
    ['Kafka', startKafka, kafkaPort],
    ...(hasPrometheus() ? [['Prometheus', startPrometheus, prometheusPort] as const] : []),
  ] as const) {
    if (services.some((service) => service.name === name)) continue;
    const folder = join(FOLDER, name.toLowerCase());
    rmSync(folder, { recursive: true, force: true });
    services.push(await startService(folder, port));
    // Written after each, so that `stop` finds the first even if the second fails.
    writeFileSync(STATE, JSON.stringify(services));
  }
}

function printStatus(): void {
  const services = running();
  if (services.length === 0) console.log('No services are running.');
  for (const { name, address, processId } of services) console.log(`${name} is at ${address} (process ${processId}).`);
}

try {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: {
      'kafka-port': { type: 'string', default: '9092' },
      'influx-port': { type: 'string', default: '8086' },
      'prometheus-port': { type: 'string', default: '9090' },
    },
  });
  const action = positionals.join(' ');
  if (action === 'start') {
    await start(Number(values['kafka-port']), Number(values['influx-port']), Number(values['prometheus-port']));
  } else if (action === 'stop') {
    await Promise.all(running().map(stopService));
    rmSync(FOLDER, { recursive: true, force: true });
  } else if (action !== 'status') {
    throw new Error(USAGE);
  }
  printStatus();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
