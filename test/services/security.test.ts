import { findFreePorts, startInflux, startKafka } from '@kneepoint/services';
import { simulate } from '@kneepoint/simulator';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, runJson, scratch, start, toJsonLines } from '../support/command';
import { PROMPT, expectEqualToReplay, ownService, services, testDatabase } from '../support/services';

const PASSWORD = 'correct-horse';
const model = { users: 6, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.03 }] };
const input = toJsonLines([...simulate(model, { duration: 108 })]);

/** One self-signed certificate serves as the broker's, the client's and their authority. */
function makeCertificate() {
  const folder = scratch();
  const [key, certificate, both] = ['key.pem', 'certificate.pem', 'both.pem'].map((name) => join(folder, name));
  const subject = ['-subj', '/CN=kneepoint-test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '1', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'pipe' },
  );
  writeFileSync(both, readFileSync(key, 'utf8') + readFileSync(certificate, 'utf8'));
  return { key, certificate, both };
}

describe.skipIf(!services?.canStart)('against secured services,', () => {
  test('the stages work over TLS with each SASL mechanism or a client certificate, and stop at wrong credentials', async () => {
    const { key, certificate, both } = makeCertificate();
    const [sasl, mutual] = (await findFreePorts(0, 0)).map((port) => `127.0.0.1:${port}`);
    const login = (mechanism, module, options = '') => [
      `listener.name.sasl_ssl.${mechanism}.sasl.jaas.config`,
      `org.apache.kafka.common.security.${module}LoginModule required ${options};`,
    ];
    await ownService((folder) =>
      startKafka(folder, 0, {
        listeners: [`SASL_SSL://${sasl}`, `SSL://${mutual}`],
        format: [256, 512].flatMap((bits) => ['--add-scram', `SCRAM-SHA-${bits}=[name=ops,password=${PASSWORD}]`]),
        settings: {
          'ssl.keystore.type': 'PEM',
          'ssl.keystore.location': both,
          'ssl.truststore.type': 'PEM',
          'ssl.truststore.location': certificate,
          'listener.name.ssl.ssl.client.auth': 'required',
          'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
          ...Object.fromEntries([
            login('plain', 'plain.Plain', `user_ops="${PASSWORD}"`),
            login('scram-sha-256', 'scram.Scram'),
            login('scram-sha-512', 'scram.Scram'),
          ]),
        },
      }),
    );
    const via = (mechanism) => [
      '--brokers',
      sasl,
      '--tls-ca',
      certificate,
      '--sasl-mechanism',
      mechanism,
      '--sasl-username',
      'ops',
    ];
    const withPassword = (password) => ({ input, variables: { KNEEPOINT_SASL_PASSWORD: password } });

    const database = testDatabase();
    await runJson(['publish', '-', ...via('plain')], withPassword(PASSWORD));
    const ingest = start(['ingest', ...via('scram-sha-256'), ...PROMPT, '--window', '10s'], withPassword(PASSWORD));
    const predictor = start(
      ['predictor', ...via('scram-sha-512'), '--influx', database.target],
      withPassword(PASSWORD),
    );
    await expectEqualToReplay(database, ['-', '--window', '10s'], { input });
    for (const stage of [ingest, predictor]) expect((await stage.stop()).stderr).not.toContain(PASSWORD);
    const identity = ['--brokers', mutual, '--tls-ca', certificate, '--tls-cert', certificate, '--tls-key', key];
    expect(await runJson(['replay', '--from-topic', 'windows', ...identity])).toHaveLength(11);

    for (const command of [
      ['ingest', ...via('plain')],
      ['publish', '-', ...via('scram-sha-512')],
    ]) {
      const { status, stderr } = await run(command, withPassword('wrong-horse'));
      expect(stderr).toMatch(/authentication failed/i);
      expect(stderr).not.toContain('wrong-horse');
      expect(status).toBe(1);
    }
    const untrusted = await run(
      ['ingest', '--brokers', sasl, '--tls', '--sasl-username', 'ops'],
      withPassword(PASSWORD),
    );
    expect(untrusted).toMatchObject({ status: 1, stderr: expect.stringContaining('self-signed certificate') });
  });

  test('InfluxDB takes a password in the address or as a token, and a wrong one stops the predictor', async () => {
    const { address } = await ownService((folder) => startInflux(folder, 0, { needsPassword: true }));
    await fetch(`${address}/query`, {
      method: 'POST',
      body: new URLSearchParams({ q: `CREATE USER ops WITH PASSWORD '${PASSWORD}' WITH ALL PRIVILEGES` }),
    });
    const as = (credentials) => address.replace('//', `//${credentials}@`);
    const database = testDatabase(as(`ops:${PASSWORD}`));
    await runJson(['replay', '-', '--influx', database.target], { input });
    await runJson(['replay', '-', '--window', '50s', '--influx', `${as('ops')}/${database.name}`], {
      input,
      variables: { KNEEPOINT_INFLUX_TOKEN: PASSWORD },
    });
    expect((await database.rows('kneepoint_system')).map(({ time }) => time / 1e6)).toEqual([50, 60, 100, 120, 150]);

    const { status, stderr } = await run([
      'predictor',
      '--influx',
      `${as('ops:wrong-horse')}/db`,
      '--brokers',
      services.brokers,
    ]);
    expect(stderr).toContain('401');
    expect(stderr).not.toContain('wrong-horse');
    expect(status).toBe(1);
  });
});
