import type { CounterSample } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';

interface QuerySeries {
  metric?: Record<string, unknown> | null;
  values?: unknown;
  value?: unknown;
}

/**
 * Hands on the samples of one entry in the `result` of Prometheus's query API, or says why it has none. `name` takes
 * the place of the series' own, which an expression does not keep.
 */
export function readQuerySeries(
  entry: unknown,
  add: (sample: CounterSample) => void,
  name?: string,
): { problem: string } | undefined {
  const { metric: allLabels, values, value } = (entry ?? {}) as QuerySeries;
  if (typeof allLabels !== 'object' || allLabels === null) return { problem: 'a result has no "metric"' };
  const { __name__: ownName, ...others } = allLabels;
  const metric = name ?? ownName;
  if (typeof metric !== 'string') {
    return { problem: 'a series has no __name__; export the metrics themselves, not a rate or a sum of them' };
  }
  const labels = Object.fromEntries(Object.entries(others).map(([label, text]) => [label, String(text)]));
  // A server's answer may have been scanned already, into times and values in turn.
  if (values instanceof Float64Array) {
    for (let index = 0; index < values.length; index += 2) {
      add({ metric, labels, time: values[index] ?? NaN, value: values[index + 1] ?? NaN });
    }
    return undefined;
  }
  const pairs = values ?? (value === undefined ? [] : [value]);
  if (!Array.isArray(pairs) || !pairs.every(isPair)) {
    return { problem: `the values of ${quote(metric)} are not pairs of a time and a number` };
  }
  for (const [time, text] of pairs) add({ metric, labels, time, value: Number(text) });
  return undefined;
}

function isPair(pair: unknown): pair is [number, string | number] {
  if (!Array.isArray(pair) || typeof pair[0] !== 'number') return false;
  const value: unknown = pair[1];
  return typeof value === 'number' || (typeof value === 'string' && value !== '');
}
