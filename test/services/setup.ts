import { startInflux, startKafka, stopService } from '@kneepoint/services';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Uses the services named in the environment, or else starts its own on free ports. */
export default async function setUpServices(project) {
  const folder = mkdtempSync(join(tmpdir(), 'kneepoint-services-'));
  const started = [];
  const addressOf = async (variable, startService) => {
    if (process.env[variable]) return process.env[variable];
    started.push(await startService(join(folder, variable)));
    return started.at(-1).address;
  };
  const stopAll = async () => {
    await Promise.all(started.map(stopService));
    rmSync(folder, { recursive: true, force: true });
  };

  // Tests that restart or secure a service need ones of their own, whatever the environment names.
  const canStart = ['java', 'mvn', 'influxd', 'openssl'].every(
    (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0,
  );
  try {
    if (process.env.CI && !canStart) throw new Error('java, mvn, influxd and openssl must be on PATH');
    const influx = await addressOf('KNEEPOINT_TEST_INFLUX', startInflux);
    project.provide('services', { canStart, influx, brokers: await addressOf('KNEEPOINT_TEST_BROKERS', startKafka) });
    return stopAll;
  } catch (error) {
    await stopAll();
    if (process.env.CI)
      throw new Error(`The service tests may not be skipped in CI: ${error.message}`, { cause: error });
    project.provide('services', null);
    const rule = '!'.repeat(100);
    const notice = [
      rule,
      `SKIPPED: every test against real Kafka and InfluxDB, because: ${error.message}`,
      'Install Java 25, Maven 3.10 and influxd 1.x, or set KNEEPOINT_TEST_BROKERS and KNEEPOINT_TEST_INFLUX.',
      rule,
    ];
    // Said at the end, where it is not scrolled away.
    return () => console.error(notice.join('\n'));
  }
}
