import { expect, test } from 'vitest';
import { parseHostCounters } from './host-sampler';

test("reads the fields that the kernel's documentation names", () => {
  const stat = 'cpu  9 9 9 9 9 9 9 9 9 9\ncpu0 150 0 50 700 25 0 5 10 0 0\nintr 1 2\n';
  const disks = '   7  0 loop0 0 0 0 0 0 0 0 0 0 0 0\n 254  0 vda 11 1 2 3 22 4 5 6 0 1500 7\n';
  const values = parseHostCounters(stat, disks, 'db1', 5).map(({ metric, labels, value }) => [
    labels.mode ?? metric,
    value,
  ]);
  expect(Object.fromEntries(values)).toEqual({
    ...{ user: 1.5, nice: 0, system: 0.5, idle: 7, iowait: 0.25, irq: 0, softirq: 0.05, steal: 0.1 },
    node_disk_reads_completed_total: 11,
    node_disk_writes_completed_total: 22,
    node_disk_io_time_seconds_total: 1.5,
  });
});
