/** Settings that only make sense together, joined into what the Kafka and InfluxDB clients take. */
import { describeFileError } from '@kneepoint/formats';
import type { InfluxTarget } from '@kneepoint/influx';
import type { KafkaSettings } from '@kneepoint/kafka';
import { InputError } from '@kneepoint/trace';
import { readFileSync } from 'node:fs';
import type { Settings } from './catalogue';

export const KAFKA_SETTINGS = [
  'brokers',
  'prefix',
  'partitions',
  'tls',
  'tlsCa',
  'tlsCert',
  'tlsKey',
  'saslMechanism',
  'saslUsername',
  'saslPassword',
] as const;
export const INFLUX_SETTINGS = ['influx', 'influxToken'] as const;

export function kafkaSettings(settings: Settings<(typeof KAFKA_SETTINGS)[number]>): KafkaSettings {
  const {
    brokers,
    prefix,
    partitions,
    tlsCa,
    tlsCert,
    tlsKey,
    saslMechanism,
    saslUsername: username,
    saslPassword: password,
  } = settings;
  if (Boolean(tlsCert) !== Boolean(tlsKey)) throw new InputError('--tls-cert and --tls-key must be given together');
  if ((saslMechanism ?? username ?? password) && !(username && password))
    throw new InputError('SASL needs both --sasl-username and --sasl-password');
  return {
    brokers,
    prefix,
    partitions,
    tls: settings.tls || tlsCa || tlsCert ? { ca: read(tlsCa), cert: read(tlsCert), key: read(tlsKey) } : undefined,
    sasl: username && password ? { mechanism: saslMechanism ?? 'plain', username, password } : undefined,
  };
}

/** InfluxDB 2 and 3 take a token as the password of their 1.x interface, whatever the user's name. */
export function influxTarget({
  influx,
  influxToken,
}: Settings<(typeof INFLUX_SETTINGS)[number]>): InfluxTarget | undefined {
  return influx && influxToken
    ? { ...influx, username: influx.username || 'kneepoint', password: influxToken }
    : influx;
}

function read(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw describeFileError(error, path ?? '');
  }
}
