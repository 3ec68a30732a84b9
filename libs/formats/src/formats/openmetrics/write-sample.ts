import type { CounterSample } from '@kneepoint/trace';

const PLAIN_NAME = /^[a-zA-Z_:][\w:]*$/;

/** One line of OpenMetrics. A name that is not plain is quoted, as Prometheus 3 does. */
export function formatSample({ metric, labels, time, value }: CounterSample): string {
  const nameOf = (name: string): string => (PLAIN_NAME.test(name) ? name : quoted(name));
  const pairs = Object.entries(labels).map(([name, text]) => `${nameOf(name)}=${quoted(text)}`);
  const series = PLAIN_NAME.test(metric) ? `${metric}{${pairs.join()}}` : `{${[quoted(metric), ...pairs].join()}}`;
  return `${series} ${value} ${time}`;
}

/** The format has no escape for a carriage return, which would end the line. */
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, '\\n')}"`;
}
