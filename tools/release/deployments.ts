/** Two live deployments, one of events and one of spans, each stopped part of the way through its input. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { FROZEN } from './build';
import { EVENTS, SPANS, TARGET } from './observe/inputs';
import type { Commit, StoredMessage } from './stored-topics';

export interface Deployment {
  name: string;
  trace: string;
  /** The topic that ingest reads, and its group. */
  topic: string;
  group: string;
  partitions: number;
  linesPerMessage: number;
  /** For `ingest` and `replay` alike. */
  windowFlags: string[];
  ingestFlags(prefix: string): string[];
}

/** What a deployment had stored when it stopped. */
export interface Stopped {
  /** How many of `inputOf` it had read. */
  read: number;
  topics: Record<'windows' | 'checkpoints' | 'health', StoredMessage[]>;
  commits: Commit[];
}

export const PLANNING_FLAGS = TARGET;

export const DEPLOYMENTS: Deployment[] = [
  {
    name: 'events',
    trace: EVENTS,
    topic: 'events',
    group: 'ingest',
    partitions: 1,
    linesPerMessage: 100,
    windowFlags: ['--window', '10s'],
    ingestFlags: () => [],
  },
  {
    name: 'spans',
    trace: SPANS,
    topic: 'otlp',
    group: 'ingest.{prefix}.otlp',
    partitions: 2,
    linesPerMessage: 1,
    windowFlags: ['--window', '5s', '--lateness', '1s', '--system', 'shop'],
    ingestFlags: (prefix) => ['--span-topic', `${prefix}.otlp`, '--trace-wait', '2s'],
  },
];

const MOST_MESSAGES = 360;

export function inputOf(deployment: Deployment): (StoredMessage & { partition: number })[] {
  const { trace, linesPerMessage, partitions } = deployment;
  const lines = gunzipSync(readFileSync(trace)).toString().trimEnd().split('\n');
  const length = Math.min(MOST_MESSAGES, Math.ceil(lines.length / linesPerMessage));
  return Array.from({ length }, (_, index) => {
    const text = lines.slice(index * linesPerMessage, (index + 1) * linesPerMessage).join('\n');
    return { key: 'shop', value: Buffer.from(text).toString('base64'), headers: {}, partition: index % partitions };
  });
}

export const pathOfStopped = (name: string): string => join(FROZEN, `stopped-${name}.json.gz`);

export function readStopped(name: string): Stopped {
  return JSON.parse(gunzipSync(readFileSync(pathOfStopped(name))).toString()) as Stopped;
}

/** The records of the checkpoint that a group committed, each a line of JSON. */
export function checkpointOf({ topics, commits }: Stopped, group: string): unknown[] {
  const commit = commits.find((each) => each.group === group && each.metadata);
  const { from, to } = JSON.parse(commit?.metadata ?? '') as { from: string; to: string };
  const chunks = topics.checkpoints
    .slice(Number(from), Number(to))
    .map(({ value }) => Buffer.from(value ?? '', 'base64'));
  const lines = gunzipSync(Buffer.concat(chunks)).toString().trimEnd().split('\n');
  return lines.map((line): unknown => JSON.parse(line));
}
