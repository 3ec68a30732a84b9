import { fuzz } from '@kneepoint/testing';
import { expect, test } from 'vitest';
import { readTrace } from './index';

const scheduler = (layout) =>
  [
    'sched_waking: comm=a b pid=7 prio=120 target_cpu=000',
    'sched_switch: swapper:0 [120] R ==> a b:7 [120]',
    'block_rq_issue: 8,0 R 4096 () 64 + 8 [a b]',
    'sched_switch: prev_comm=a b prev_pid=7 prev_prio=120 prev_state=2 next_comm=c next_pid=8 next_prio=120',
    'block_rq_complete: 8,0 R () 64 + 8 [0]',
    'sched_wakeup: a b:7 [120] CPU:000',
    'sched_switch: c:8 [120] S ==> a b:7 [120]',
    'sched_switch: a b:7 [120] S ==> swapper:0 [120]',
  ]
    .map((event, index) => layout(`1.00000${index}`, event))
    .join('\n');
const ftrace = `${scheduler((time, event) => `a b-7 (7) [000] d..2 ${time}: ${event}`)}\nCPU:0 [LOST 3 EVENTS]`;

const spans = [
  { id: 'a1', parent: '', kind: 'server', start: 1000, length: 900 },
  { id: 'a2', parent: 'a1', kind: 'client', start: 1100, length: 500 },
];
const zipkin = spans.map(({ id, parent, kind, start, length }) => ({
  ...{ traceId: 'f', id, parentId: parent, kind, name: 'get', timestamp: start, duration: length },
  ...{ localEndpoint: { serviceName: 'web' }, remoteEndpoint: { port: 80 }, tags: { 'http.url': 'http://a/b' } },
}));
const jaeger = {
  spans: spans.map(({ id, parent, kind, start, length }) => ({
    ...{ traceID: 'f', spanID: id, references: [{ spanID: parent }], startTime: start, duration: length },
    ...{ processID: 'p', tags: [{ key: 'span.kind', value: kind }] },
  })),
  processes: { p: { serviceName: 'web', tags: [{ key: 'sampler.type', value: 'const' }] } },
};
const otlp = JSON.stringify({
  resourceSpans: [
    {
      resource: { attributes: [{ key: 'service.name', value: { stringValue: 'web' } }] },
      scopeSpans: [
        {
          spans: spans.map(({ id, parent, kind, start, length }) => ({
            ...{ traceId: 'f', spanId: id, parentSpanId: parent, kind, traceState: 'ot=th:8' },
            ...{ startTimeUnixNano: `${start}000`, endTimeUnixNano: `${start + length}000` },
          })),
        },
      ],
    },
  ],
});

const field = (number, ...parts) => {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([(number << 3) | 2, content.length]), content]);
};
const time = (number, high) => [(number << 3) | 1, 0, 0, 0, high, 0, 0, 0, 0];
const protobuf = field(
  1,
  field(1, field(1, field(1, 'service.name'), field(2, field(1, 'web')))),
  field(2, field(2, field(1, 'a'.repeat(16)), field(2, 'b'.repeat(8)), field(5, 'get'), time(7, 1), time(8, 2))),
);
const storedBlock = [((protobuf.length << 3) | 1) & 255, protobuf.length >> 5, 0];
const zstdFrame = Buffer.from([
  0,
  0,
  0,
  protobuf.length + 9,
  0x28,
  0xb5,
  0x2f,
  0xfd,
  0,
  0,
  ...storedBlock,
  ...protobuf,
]);

test.each([
  ['perf text', `${scheduler((at, event) => `a b 7 [000] ${at}: sched:${event}`)}\n\tffff f+0x1 (k)`],
  ['ftrace text', ftrace],
  ['a systrace page', `<html>\n<script class="trace-data" type="application/text">\n${ftrace}\n</script>`],
  ['Zipkin JSON', JSON.stringify([zipkin])],
  ['Jaeger JSON', JSON.stringify({ data: [jaeger] })],
  ['OTLP JSON', otlp],
  ['OTLP protobuf', protobuf],
  ['OTLP in zstd frames', Buffer.concat([zstdFrame, zstdFrame])],
])('damaged %s gives sound events or a refusal', (_, sound) =>
  fuzz(sound, async (path) => {
    for await (const batch of readTrace([path])) {
      for (const { arrive, start = arrive, end, station } of batch)
        expect(arrive >= 0 && arrive <= start && start <= end && end < 1e11 && station !== '').toBe(true);
    }
  }),
);
