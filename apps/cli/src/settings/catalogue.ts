import { parseInfluxTarget } from '@kneepoint/influx';
import { DEFAULT_WINDOW_OPTIONS, type WindowOptions } from '@kneepoint/windows';
import * as parsers from './parsers';

export interface Setting {
  /** What the flag takes; a switch takes nothing. */
  placeholder?: string;
  help: string;
  parse(text: string): unknown;
  fallback?: string;
}

const { length, lateness, idleTimeout } = DEFAULT_WINDOW_OPTIONS;
const aSwitch = { parse: parsers.parseSwitch, fallback: 'false' };

/** Every setting is a flag (--idle-timeout), a variable (KNEEPOINT_IDLE_TIMEOUT) and a key (idleTimeout). */
export const catalogue = {
  json: { ...aSwitch, help: 'print JSON in place of tables' },
  system: { placeholder: 'name', help: 'the system of events that name none', parse: parsers.parseName },
  tasks: { placeholder: 'regex', help: "in a scheduler trace, the users' task names", parse: parsers.parsePattern },
  allTasks: { ...aSwitch, help: 'count even the matching tasks that hardly take part' },
  window: { placeholder: 'length', help: 'window length, or all', parse: parsers.parseWindow, fallback: `${length}s` },
  lateness: {
    placeholder: 'length',
    help: 'how far an event may trail the newest of its system',
    parse: parsers.parseDuration,
    fallback: `${lateness}s`,
  },
  idleTimeout: {
    placeholder: 'length',
    help: 'a longer gap between interactions ends a session',
    parse: parsers.parsePositiveDuration,
    fallback: `${idleTimeout}s`,
  },
  servers: { placeholder: 'counts', help: 'servers by station, such as cpu=2,disk=3', parse: parsers.parseServers },
  influx: { placeholder: 'url/database', help: 'the InfluxDB database to write to', parse: parseInfluxTarget },
  saveModel: { placeholder: 'file', help: 'save the model fitted to the whole trace', parse: parsers.parsePath },
  users: { placeholder: 'number', help: "in place of the model's own", parse: parsers.parsePositive },
  arrivalRate: { placeholder: 'number', help: "a second, in place of the model's own", parse: parsers.parsePositive },
  distributions: { ...aSwitch, help: 'add the chance of each queue length' },
  curve: { ...aSwitch, help: 'add the response at every number of users from 1' },
  seed: { placeholder: 'number', help: 'the same seed gives the same events', parse: parsers.parseSeed, fallback: '1' },
  duration: {
    placeholder: 'length',
    help: 'stop after this much simulated time',
    parse: parsers.parsePositiveDuration,
  },
  interactions: {
    placeholder: 'number',
    help: 'stop after this many (10000 if there is no --duration)',
    parse: parsers.parseCount,
  },
  brokers: {
    placeholder: 'host:port,...',
    help: 'Kafka brokers',
    parse: parsers.parseBrokers,
    fallback: '127.0.0.1:9092',
  },
  prefix: {
    placeholder: 'name',
    help: 'of topics and consumer groups',
    parse: parsers.parsePrefix,
    fallback: 'kneepoint',
  },
  speed: { placeholder: 'factor', help: 'pace by event time, such as 1x or 10x', parse: parsers.parseSpeed },
} satisfies Record<string, Setting>;

type Catalogue = typeof catalogue;
export type SettingName = keyof Catalogue;

export type Settings<Name extends SettingName> = {
  [Each in Name]:
    ReturnType<Catalogue[Each]['parse']> | (Catalogue[Each] extends { fallback: string } ? never : undefined);
};

export const IMPORT_SETTINGS = ['tasks', 'allTasks', 'system'] as const;
export const KAFKA_SETTINGS = ['brokers', 'prefix'] as const;
export const WINDOW_SETTINGS = ['window', 'lateness', 'idleTimeout', 'servers'] as const;

export function windowOptions(settings: Settings<(typeof WINDOW_SETTINGS)[number]>): Partial<WindowOptions> {
  const { window, lateness, idleTimeout, servers = new Map<string, never>() } = settings;
  return { length: window, lateness, idleTimeout, servers };
}
