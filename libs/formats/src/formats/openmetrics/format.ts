import { unitOfSize, PLACES, type CounterSample } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';
import type { Format } from '../../format';
import { LineReader, type LineHandler } from '../../text/line-reader';
import { parseSeriesName, type SeriesName } from './parse-series';

const TYPE_LINE = /^\s*# TYPE \S+ (?:counter|gauge|histogram|summary|untyped|unknown)\s*$/;
const SAMPLE_LINE =
  /^\s*(?:(?:[a-zA-Z_:][\w:]* ?\{|\{__name__=|\{"(?:[^"\\]|\\.)*",).*"[\s,]*\}\s+\S+|[a-zA-Z_:][\w:]*\s+[\d.e+-]+\s+\d{10}[\d.]*\s*$)/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const NO_NUMBER = /^[+-]?(?:nan|inf|infinity)$/i;
const MOST_NAMES_KEPT = 100_000;

type Parsed = CounterSample | { problem: string };

/** OpenMetrics and Prometheus's text. They differ in the unit of a timestamp, which its size shows. */
export const openMetrics: Format<'sample'> = {
  yields: 'sample',
  recognisesLine: (line) => TYPE_LINE.test(line) || SAMPLE_LINE.test(line),
  createReader(output) {
    const names = new SeriesNames();
    const handler: LineHandler<CounterSample> = {
      read(lines, firstLine) {
        lines.forEach((line, index) => {
          const text = line.trim();
          if (text !== '' && !text.startsWith('#')) output.parsed(parseSample(text, names), firstLine + index);
        });
      },
      readUnfinished(line, number) {
        const text = line.trim();
        if (text.startsWith('#')) return undefined;
        const parsed = parseSample(text, names);
        if ('problem' in parsed) return `${parsed.problem}; the last line is cut short`;
        output.parsed(parsed, number);
        return undefined;
      },
    };
    return new LineReader(handler, output);
  },
};

/** Each series is named on every line, but parsed only once. */
class SeriesNames {
  private readonly known = new Map<string, SeriesName>();

  at(line: string): SeriesName | undefined {
    const likelyEnd = line.lastIndexOf('}') + 1 || line.indexOf(' ');
    const known = this.known.get(line.slice(0, likelyEnd));
    if (known) return known;
    // A copy, since a slice of the line would keep its whole block of the file in memory.
    const copy = Buffer.from(line).toString();
    const name = parseSeriesName(copy);
    if (!name) return undefined;
    if (this.known.size >= MOST_NAMES_KEPT) this.known.clear();
    this.known.set(copy.slice(0, name.length), name);
    return name;
  }
}

function parseSample(line: string, names: SeriesNames): Parsed {
  const name = names.at(line);
  if (!name) return { problem: `${quote(line)} is not name{labels} value timestamp` };
  const [value = '', stamp = '#', rest = '#'] = line.slice(name.length).trimStart().split(/\s+/, 3);
  const isNumber = NUMBER.test(value);
  if (!isNumber && !NO_NUMBER.test(value)) return { problem: `the value ${quote(value)} is not a number` };
  // What follows a # is an exemplar.
  if (stamp === '#') return { problem: 'has no timestamp; one scrape shows no rate, so export a range of time' };
  if (rest !== '#') return { problem: `${quote(rest)} follows the timestamp` };
  const unit = NUMBER.test(stamp) ? unitOfSize(Number(stamp)) : undefined;
  if (!unit) return { problem: `the timestamp ${quote(stamp)} is neither seconds nor milliseconds` };
  const time = Number(stamp) / 10 ** PLACES[unit];
  return { metric: name.metric, labels: name.labels, time, value: isNumber ? Number(value) : NaN };
}
