import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK, findFreePorts, launch, run, type Service } from './processes';

/** The `influxd` on PATH. A port of 0 takes any free one. */
export async function startInflux(folder: string, wantedPort = 0, { needsPassword = false } = {}): Promise<Service> {
  const version = run('influxd', ['version']).trim();
  if (!/^InfluxDB v1\./.test(version))
    throw new Error(`influxd must be version 1.x, and the one on PATH is ${version}`);
  const [http = '', backup = ''] = (await findFreePorts(wantedPort, 0)).map((port) => `${LOOPBACK}:${port}`);
  const path = (name: string): string => JSON.stringify(join(folder, name));
  const file = join(folder, 'influxdb.conf');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    file,
    [
      'reporting-disabled = true',
      `bind-address = "${backup}"`,
      `[meta]\ndir = ${path('meta')}`,
      `[data]\ndir = ${path('data')}\nwal-dir = ${path('wal')}\nquery-log-enabled = false`,
      '[monitor]\nstore-enabled = false',
      `[http]\nbind-address = "${http}"\nlog-enabled = false\nauth-enabled = ${String(needsPassword)}`,
    ].join('\n'),
  );
  const description = { name: 'InfluxDB', address: `http://${http}`, folder };
  return launch({
    ...description,
    command: ['influxd', 'run', '-config', file],
    readyMessage: 'Listening for signals',
  });
}
