import { parseInfluxTarget } from '@kneepoint/influx';
import { DEFAULT_JOB_ATTRIBUTE } from '@kneepoint/spans';
import { DEFAULT_WINDOW_OPTIONS, type WindowOptions } from '@kneepoint/windows';
import { dashboardCatalogue } from './dashboard';
import { fileCatalogue } from './files';
import { metricsCatalogue } from './metrics';
import { parseHosts, parseServers } from './pairs';
import * as parsers from './parsers';
import { planningCatalogue } from './planning-catalogue';
import { sizingCatalogue } from './sizing-catalogue';
import { servingCatalogue } from './serving';

export interface Setting {
  /** What the flag takes; a switch takes nothing. */
  placeholder?: string;
  help: string;
  parse(text: string): unknown;
  fallback?: string;
  /** A `list` has a line for each time its flag is given. A `json` setting is given its value in the file as JSON. */
  form?: 'list' | 'json';
}

const { length, lateness, idleTimeout } = DEFAULT_WINDOW_OPTIONS;
const { aSwitch } = parsers;

/** Every setting is a flag (--idle-timeout), a variable (KNEEPOINT_IDLE_TIMEOUT) and a key (idleTimeout). */
export const catalogue = {
  json: { ...aSwitch, help: 'print JSON in place of tables' },
  verbose: { ...aSwitch, help: 'print every table, row and finding' },
  system: {
    placeholder: 'name',
    help: 'the system of spans, and of events in files that name none',
    parse: parsers.parseName,
  },
  systemAttribute: {
    placeholder: 'name',
    help: "in spans, the resource attribute that names each one's system, such as service.namespace",
    parse: parsers.parseName,
  },
  tasks: { placeholder: 'regex', help: "in a scheduler trace, the users' task names", parse: parsers.parsePattern },
  allTasks: { ...aSwitch, help: 'count even the matching tasks that hardly take part' },
  jobAttribute: {
    placeholder: 'name',
    help: 'in spans or an access log, the attribute or field that names the user or session',
    parse: parsers.parseName,
    fallback: DEFAULT_JOB_ATTRIBUTE,
  },
  sampling: {
    placeholder: 'share',
    help: 'the share of traces kept, or unknown, whatever they say; 1 means all',
    parse: parsers.parseSampling,
  },
  orphanRoots: { ...aSwitch, help: 'in a trace with no root span, take the topmost spans for interactions' },
  housekeeping: {
    placeholder: 'regex',
    help: 'the classes that are load but no interactions, besides the usual health checks',
    parse: parsers.parsePatterns,
  },
  allRequests: { ...aSwitch, help: 'count even the usual health checks, scrapes and pool upkeep as interactions' },
  ...fileCatalogue,
  ...metricsCatalogue,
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
  servers: { placeholder: 'counts', help: 'servers by station, such as cpu=2,disk=3', parse: parseServers },
  hosts: {
    placeholder: 'places',
    help: 'where traced services run, such as store=web-1,payments=outside',
    parse: parseHosts,
  },
  influx: { placeholder: 'url/database', help: 'the InfluxDB database to write to', parse: parseInfluxTarget },
  saveModel: { placeholder: 'file', help: 'save the model fitted to the whole trace', parse: parsers.parsePath },
  users: { placeholder: 'number', help: 'the number of users to solve for', parse: parsers.parsePositive },
  arrivalRate: { placeholder: 'number', help: 'the arrivals a second to solve for', parse: parsers.parsePositive },
  ...planningCatalogue,
  ...sizingCatalogue,
  ...dashboardCatalogue,
  together: { ...aSwitch, help: 'the files are parts of one trace, not one load each' },
  ramp: {
    placeholder: 'multiple',
    help: 'the load grows evenly to this multiple over --duration',
    parse: parsers.parsePositive,
  },
  distributions: { ...aSwitch, help: 'add the chance of each queue length' },
  curve: { ...aSwitch, help: 'add the response at every number of users from 1' },
  seed: { placeholder: 'number', help: 'the same seed gives the same events', parse: parsers.parseSeed, fallback: '1' },
  duration: {
    placeholder: 'length',
    help: 'stop after this long',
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
  shiftToNow: { ...aSwitch, help: 'move the events to the present' },
  output: {
    placeholder: 'file',
    help: 'append JSON Lines here, not to Kafka (- is standard output)',
    parse: parsers.parsePath,
  },
  fromTopic: {
    placeholder: 'topic',
    help: 'read events or windows from Kafka, not from files',
    parse: parsers.choiceOf('events', 'windows'),
  },
  since: {
    placeholder: 'time',
    help: 'of a topic or of metrics: an ISO 8601 time, or so long ago, such as 2h',
    parse: parsers.parseInstant,
  },
  until: { placeholder: 'time', help: 'likewise', parse: parsers.parseInstant },
  flushAfter: {
    placeholder: 'length',
    help: "send a silent system's open windows after this long (default: window + lateness, at most 30s)",
    parse: parsers.parsePositiveDuration,
  },
  spanTopic: {
    placeholder: 'topic',
    help: "read OTLP spans from this topic, not events; the Collector's is otlp_spans",
    parse: parsers.parsePrefix,
  },
  traceWait: {
    placeholder: 'length',
    help: "how long after a trace's latest span another may come",
    parse: parsers.parsePositiveDuration,
    fallback: '30s',
  },
  spanLimit: {
    placeholder: 'number',
    help: 'the most spans to hold in open traces',
    parse: parsers.parseCount,
    fallback: '250000',
  },
  checkpointEvery: {
    placeholder: 'length',
    help: 'how often open windows are saved',
    parse: parsers.parsePositiveDuration,
    fallback: '10s',
  },
  sessionTimeout: {
    placeholder: 'length',
    help: 'how long a killed process keeps its partitions',
    parse: parsers.parsePositiveDuration,
    fallback: '15s',
  },
  group: {
    placeholder: 'name',
    help: "the consumer group, after the prefix (default: the stage's name)",
    parse: parsers.parsePrefix,
  },
  partitions: {
    placeholder: 'number',
    help: "of topics that have to be created (default: the broker's)",
    parse: parsers.parseCount,
  },
  tls: { ...aSwitch, help: 'reach Kafka over TLS' },
  tlsCa: {
    placeholder: 'file',
    help: "trust this authority, not the system's; implies --tls",
    parse: parsers.parsePath,
  },
  tlsCert: { placeholder: 'file', help: "the client's certificate; implies --tls", parse: parsers.parsePath },
  tlsKey: { placeholder: 'file', help: 'and its key', parse: parsers.parsePath },
  saslMechanism: {
    placeholder: 'name',
    help: 'plain (the default), scram-sha-256 or scram-sha-512',
    parse: parsers.choiceOf('plain', 'scram-sha-256', 'scram-sha-512'),
  },
  saslUsername: { placeholder: 'name', help: 'for SASL', parse: String },
  saslPassword: { placeholder: 'secret', help: 'better given as KNEEPOINT_SASL_PASSWORD', parse: String },
  influxToken: {
    placeholder: 'secret',
    help: 'a token or password; better given as KNEEPOINT_INFLUX_TOKEN',
    parse: String,
  },
  ...servingCatalogue,
  healthPort: { placeholder: 'port', help: 'serve /healthz and /readyz here', parse: parsers.parsePort },
  healthHost: { placeholder: 'address', help: 'and on this address', parse: parsers.parseName, fallback: '127.0.0.1' },
} satisfies Record<string, Setting>;

type Catalogue = typeof catalogue;
export type SettingName = keyof Catalogue;

export type Settings<Name extends SettingName> = {
  [Each in Name]:
    ReturnType<Catalogue[Each]['parse']> | (Catalogue[Each] extends { fallback: string } ? never : undefined);
};

export const SCHEDULER_SETTINGS = ['tasks', 'allTasks'] as const;

export const SPAN_SETTINGS = ['systemAttribute', 'jobAttribute', 'sampling', 'orphanRoots'] as const;

export const HOUSEKEEPING_SETTINGS = ['housekeeping', 'allRequests'] as const;

const FILE_SETTINGS = [
  'columns',
  'where',
  'logFormat',
  'logStamps',
  'kinds',
  'timeUnit',
  'dateOrder',
  'decimal',
  'jmeterStamps',
  'order',
] as const;

export const IMPORT_SETTINGS = [
  ...SCHEDULER_SETTINGS,
  'system',
  ...SPAN_SETTINGS,
  ...HOUSEKEEPING_SETTINGS,
  ...FILE_SETTINGS,
] as const;

export const WINDOW_SETTINGS = ['window', 'lateness', 'idleTimeout', 'servers', 'hosts'] as const;

export const INPUT_SETTINGS = [...WINDOW_SETTINGS, ...IMPORT_SETTINGS] as const;

export function windowOptions(settings: Settings<(typeof WINDOW_SETTINGS)[number]>): Partial<WindowOptions> {
  const { window, lateness, idleTimeout, servers = new Map<string, never>() } = settings;
  return { length: window, lateness, idleTimeout, servers, hosts: settings.hosts };
}
