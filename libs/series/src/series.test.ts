import { simulate } from '@kneepoint/simulator';
import { Fleet } from '@kneepoint/tracking';
import { Windower } from '@kneepoint/windows';
import { expect, test } from 'vitest';
import { CATALOGUE, seriesOfHealth, seriesOfWindow } from './index';

const TYPES = { boolean: 'boolean', name: 'string', text: 'string' };

test("a window's readings have the catalogue's labels and units, and no two are of one series", () => {
  const model = { users: 6, thinkTime: 1, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.1 }] };
  const windower = new Windower({ length: 'all' });
  const [summary] = [...windower.add(simulate(model, { interactions: 5000 })), ...windower.finish()];
  const readings = seriesOfWindow(new Fleet().add(summary));

  for (const { subject, labels, values, time } of readings) {
    expect(time).toBe(summary.end);
    expect(Object.keys(labels)).toEqual(CATALOGUE[subject].labels);
    for (const [name, value] of Object.entries(values))
      expect(typeof value, name).toBe(TYPES[CATALOGUE[subject].values[name].unit] ?? 'number');
  }
  expect(new Set(readings.map(({ subject, labels }) => JSON.stringify([subject, labels]))).size).toBe(readings.length);
  // 1 + Z / D = 11.
  expect(readings[0].values).toMatchObject({ bottleneck: 'cpu', saturation_users: expect.closeTo(11, 0) });
});

test('a number that is not finite is unknown, and costs no other value', () => {
  const report = { stage: 'ingest', partition: 2, time: 60, lag: NaN, rate: Infinity, late: 0, rejected: 1 };
  expect(seriesOfHealth(report).values).toEqual({ late: 0, rejected: 1 });
});

test('what was skipped has its own series, and is left out of the warnings', () => {
  const windower = new Windower({ length: 'all' });
  const event = { system: 'web', job: 'u', station: 'terminal', kind: 'terminal', arrive: 0, end: 1 };
  const [summary] = [...windower.add([event]), ...windower.finish()];
  const window = new Fleet().add({ ...summary, skipped: { ...summary.skipped, duplicate: 2 } });
  const readings = seriesOfWindow(window);
  expect(window.result.warnings.join(' ')).toContain('repeated');
  expect(readings[0].values.warnings).toContain('too little data');
  expect(readings[0].values.warnings).not.toContain('repeated');
  expect(readings.at(-1)).toMatchObject({ subject: 'pipeline', values: { duplicate: 2 } });
});
