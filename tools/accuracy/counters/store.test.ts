import { expectWithin } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { ask, fitStore } from './store';

const corpus = process.env.KNEEPOINT_CORPUS;
const fitOf = (run, more = {}) => fitStore(corpus, { metrics: `${run}.openmetrics.gz`, ...more });

describe.skipIf(!corpus)('the store, from its lightest runs', { timeout: 60_000 }, () => {
  test.each([{}, { spans: 'checkout-06' }])('checkout is limited by its pool: %j', async (more) => {
    const system = await fitOf('checkout-06', more);
    const { saturation } = ask(system);
    expect(saturation.bottleneck).toBe('HikariPool-1');
    expectWithin(saturation.throughput, 52.6, 0.1);
    // With ten connections it served 78.3 a second.
    const larger = ask(system, { servers: new Map([['HikariPool-1', 10]]) }).saturation;
    expect(larger.bottleneck).toBe('cpu');
    expect(larger.throughput).toBeGreaterThan(78.3);
  });

  test('the mixed workload is limited by its core, with all, some or none of its spans', async () => {
    const answers = [];
    for (const spans of [undefined, 'store-10', 'store-10-sampled'])
      answers.push(ask(await fitOf('store-10', { spans })));
    for (const { saturation, intervals } of answers) {
      expect(saturation.bottleneck).toBe('cpu');
      expect(saturation.throughput).toBeGreaterThan(70);
      expect(saturation.throughput).toBeLessThan(115);
      expect(intervals.saturationThroughput[1]).toBeGreaterThan(104);
    }
    const limits = answers.map(({ saturation }) => saturation.throughput);
    expect(Math.max(...limits) / Math.min(...limits)).toBeLessThan(1.1);
    expectWithin(answers[2].findings.find(({ code }) => code === 'traces-are-a-sample').parameters.share, 0.2, 0.2);
  });

  test.each([{}, { spans: 'quotes-14' }])('quotes is limited by the core, and not overstated: %j', async (more) => {
    const { saturation } = ask(await fitOf('quotes-14', more));
    expect(saturation.bottleneck).toBe('cpu');
    expect(saturation.throughput).toBeLessThanOrEqual(176);
  });

  test("outside calls stay delays while the caller's core is full", async () => {
    const { stations } = ask(await fitOf('quotes-110', { spans: 'quotes-110' }));
    const calls = stations.filter(({ name }) => name.startsWith('127.0.0.1:'));
    expect(calls.map(({ servers }) => servers)).toEqual(['infinite', 'infinite', 'infinite']);
  });

  test('a search costs PostgreSQL the most by far, and the application the least', async () => {
    const { classes } = (await fitOf('store-mixes')).overall.result;
    const costOf = ({ stations }, process) =>
      stations.find(({ name }) => name === 'cpu').consumers.find(({ name }) => name === process).demand;
    const search = classes.find(({ name }) => name === 'GET /search');
    const others = classes.filter((each) => each !== search);
    expect(others).toHaveLength(2);
    for (const other of others) {
      expect(costOf(search, 'postgres')).toBeGreaterThan(2 * costOf(other, 'postgres'));
      expect(costOf(search, 'store')).toBeLessThan(costOf(other, 'store'));
    }
  });
});
