import { readQuerySeries } from '@kneepoint/formats';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAnswer } from './parse-answer';

function samplesIn({ data }) {
  const samples = [];
  for (const entry of data.result) expect(readQuerySeries(entry, (sample) => samples.push(sample))).toBeUndefined();
  return samples;
}

test('gives exactly the samples that JSON.parse does', async () => {
  const decimal = fc.tuple(fc.nat(1e9), fc.stringMatching(/^\d{1,12}$/)).map((parts) => parts.join('.'));
  const value = fc.oneof({ weight: 20, arbitrary: decimal }, fc.nat().map(String), fc.double().map(String));
  const time = fc.integer({ min: 0, max: 4e12 }).map((milliseconds) => milliseconds / 1000);
  const series = fc.record({
    metric: fc.record({ __name__: fc.constant('up'), note: fc.constantFrom('é', '"values":[[1,"2"]]') }),
    values: fc.array(fc.tuple(time, value), { maxLength: 5 }),
  });
  let scanned = 0;
  const property = fc.property(fc.array(series), fc.constantFrom(0, 0, 1), (result, indent) => {
    const text = JSON.stringify({ status: 'success', data: { result } }, null, indent);
    const answer = parseAnswer(Buffer.from(text));
    scanned += answer.data.result.filter(({ values }) => values instanceof Float64Array).length;
    expect(samplesIn(answer)).toEqual(samplesIn(JSON.parse(text)));
  });
  await fc.assert(property, { seed: 1 });
  expect(scanned).toBeGreaterThan(50);
});

test('an answer that is cut short is no answer', () => {
  expect(() => parseAnswer(Buffer.from('{"data":{"result":[{"metric":{},"values":[[1,"2"],[3,"4'))).toThrow(
    SyntaxError,
  );
});
