import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { HistogramTally } from './histogram';
import { Windower, bucketsOf, mergeSummaries, observedPercentiles, parseSummary } from './index';

const stay = (job, arrive, end, more) => ({ system: 's', job, station: 'db', kind: 'service', arrive, end, ...more });
const request = (job, arrive, end, more) => stay(job, arrive, end, { station: 'terminal', kind: 'terminal', ...more });

function summarize(events, length = 'all') {
  const windower = new Windower({ length });
  return [...windower.add(events.toSorted((left, right) => left.end - right.end)), ...windower.finish()];
}

const requestsOf = (times) =>
  times.map((time, index) => request(`r${index}`, 100 + index - time, 100 + index, { class: `c${index % 3}` }));
const percentilesOf = (summary) => observedPercentiles(summary.detail.classes);
const withoutHistograms = (summary) =>
  parseSummary(JSON.stringify(summary, (key, value) => (key === 'histogram' ? undefined : value)));

test('percentiles are within 3% of the sorted times, and the same however the windows are cut', async () => {
  const time = fc.integer({ min: -500, max: 190 }).map((power) => 10 ** (power / 100));
  const property = fc.property(fc.array(time, { minLength: 1, maxLength: 300, size: 'max' }), (times) => {
    const [whole] = summarize(requestsOf(times));
    const found = percentilesOf(whole);
    const sorted = times.toSorted((left, right) => left - right);
    for (const percent of [50, 90, 95, 99]) {
      const truth = sorted[Math.ceil((percent * times.length) / 100) - 1];
      expect(Math.abs(found[`p${percent}`] / truth - 1)).toBeLessThan(0.03);
    }
    const stored = summarize(requestsOf(times), 20).map((each) => parseSummary(JSON.stringify(each)));
    expect(percentilesOf(stored.reduceRight(mergeSummaries))).toEqual(found);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('responses that took no time are counted', () => {
  const [summary] = summarize(requestsOf([0, 0, 0, 2]));
  expect(percentilesOf(summary)).toMatchObject({ p50: 0, p90: expect.closeTo(2, 1) });
});

test('a merge with a summary that has no histograms has no percentiles', () => {
  const [first, second, third] = summarize(requestsOf(Array(60).fill(0.1)), 20).slice(1);
  expect(percentilesOf(mergeSummaries(first, second))).not.toBeNull();
  expect(percentilesOf(mergeSummaries(first, withoutHistograms(second)))).toBeNull();
  expect(percentilesOf([withoutHistograms(first), second, third].reduce(mergeSummaries))).toBeNull();
});

test('a histogram that runs past the last bucket is refused', () => {
  const [summary] = summarize(requestsOf([1]));
  summary.detail.classes[0].responses.histogram = [-1e9, 1];
  expect(parseSummary(JSON.stringify(summary)).problem).toContain('too many buckets');
});

test('whole stays give their services both as served in turn and as sharing', () => {
  const [{ detail }] = summarize([stay('a', 0, 5), stay('b', 1, 3), request('a', 0, 6)]);
  const expectTimes = ({ histogram }, times) =>
    expect(bucketsOf(histogram).map(({ from, to }) => times.find((time) => time >= from && time < to))).toEqual(times);
  // Sharing, a had 1 s alone, half of 2 s, and 2 s alone.
  expectTimes(detail.departures[0].sharedServices, [1, 4]);
  expectTimes(detail.departures[0].gaps, [2, 3]);
});

test('a time just inside either bound of any bucket is counted in it', () => {
  const boundOf = (bucket) => 1.01e-8 * 2 ** ((bucket - 1) / 24);
  const histogramOf = (time) => {
    const tally = new HistogramTally();
    tally.add(time);
    return tally.histogram();
  };
  for (let bucket = 1; bucket < 1152; bucket++) {
    const times = [boundOf(bucket) * (1 + 1e-12), boundOf(bucket + 0.5), boundOf(bucket + 1) * (1 - 1e-12)];
    expect(times.map(histogramOf)).toEqual(times.map(() => [-bucket, 1]));
  }
  expect([0, 1e-8, Infinity].map(histogramOf)).toEqual([[1], [1], [-1151, 1]]);
});
