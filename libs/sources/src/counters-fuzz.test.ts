import { fuzz } from '@kneepoint/testing';
import { parseSummary } from '@kneepoint/windows';
import { expect, test } from 'vitest';
import { fileSource } from './index';

const steps = [0, 1, 2, 3, 4];
const lines = (make) => `${steps.map(make).join('\n')}\n`;
const series = [
  ['http_server_requests_seconds_count', { job: 'web', uri: '/' }, 100],
  ['node_cpu_seconds_total', { cpu: '0', mode: 'idle' }, 7],
  ['hikaricp_connections_max', { job: 'web', pool: 'db' }, 1],
  ['hikaricp_connections_usage_seconds_sum', { job: 'web', pool: 'db' }, 3],
];
const labelsOf = (labels) => Object.entries(labels).map(([name, value]) => `${name}="${value}"`);
const result = series.map(([__name__, labels, rise]) => ({
  metric: { __name__, ...labels },
  values: steps.map((step) => [1_700_000_000 + 10 * step, String(rise * step)]),
}));
const statistics = steps.map((step) => ({
  timestamp: { date: '2026-03-14', time: `10:0${step}:00`, utc: 1, interval: 60 },
  'cpu-load': [{ cpu: 'all', user: 30, idle: 70 }],
}));

test.each([
  [
    'OpenMetrics',
    series
      .map(([name, labels, rise]) => lines((step) => `${name}{${labelsOf(labels)}} ${rise * step} 17000000${step}0`))
      .join(''),
  ],
  ['query JSON', JSON.stringify({ status: 'success', data: { resultType: 'matrix', result } })],
  [
    'sar',
    `Linux 6.1 (db) 03/14/26 x (4 CPU)\n09:59:00 CPU %user %idle\n${lines((step) => `10:0${step}:00 all 30.00 70.00`)}`,
  ],
  [
    'sadf -d',
    `# hostname;interval;timestamp;CPU;%user;%idle\n${lines((step) => `db;60;2026-03-14 10:0${step}:00 UTC;0;30;70`)}`,
  ],
  ['sadf -j', JSON.stringify({ sysstat: { hosts: [{ nodename: 'db', 'number-of-cpus': 4, statistics }] } })],
  ['vmstat', `r b swpd free us sy id UTC\n${lines((step) => `1 0 0 9 20 10 70 2026-03-14 10:0${step}:00`)}`],
])('damaged %s gives sound windows or a refusal', (_, sound) =>
  fuzz(sound, async (path) => {
    for await (const { windows } of fileSource([], { metrics: path }).batches()) {
      for (const { summary } of windows) expect(parseSummary(JSON.stringify(summary))).not.toHaveProperty('problem');
    }
  }),
);
