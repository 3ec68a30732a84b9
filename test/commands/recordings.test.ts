import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, example, runJson } from '../support/command';

const corpus = process.env.KNEEPOINT_CORPUS;
const bundled = ['timeshare-12', 'postgres-08', 'postgres-28'];

/** Think and response times in milliseconds, measured from these traces by other means. */
const recordings = [
  ['timeshare-04', 196.3, 14.02],
  ['timeshare-12', 198.5, 20.01],
  ['timeshare-20', 198.4, 29.48],
  ['timeshare-32', 195.7, 91.36],
  ['postgres-08', 102.6, 4.4],
  ['postgres-18', 99.5, 6.19],
  ['postgres-28', 97.9, 10.64],
  ['postgres-44', 99.8, 28.39],
];

describe('a real perf recording', () => {
  test.for(recordings)('%s', async ([name, thinkTime, responseTime], { skip }) => {
    skip(!bundled.includes(name) && !corpus, 'KNEEPOINT_CORPUS is not set');
    const folder = bundled.includes(name) ? example('recordings') : resolve(ROOT, corpus, 'recordings');
    const [workload, users] = name.split('-');
    const tasks = workload === 'postgres' ? '^postgres' : '^user-';
    const results = await runJson(['replay', join(folder, `${name}.perf.txt.gz`), '--tasks', tasks, '--window', 'all']);

    expect(results).toHaveLength(1);
    const [{ observed, predicted, saturation, stations, warnings, ...result }] = results;
    const error = (value, truth) => Math.abs(value / truth - 1);
    expect(error(observed.responseTime, responseTime / 1000)).toBeLessThan(0.02);
    expect(error(result.thinkTime, thinkTime / 1000)).toBeLessThan(0.02);
    expect(error(result.users, Number(users))).toBeLessThan(0.03);
    expect(error(predicted.responseTime, observed.responseTime)).toBeLessThan(0.08);
    expect(saturation.bottleneck).toBe('cpu');
    expect(stations[0]).toMatchObject({ name: 'cpu', servers: 1 });
    expect(/Set aside [45] tasks/.test(warnings.join())).toBe(workload === 'postgres');
  });
});
