import { READING_PROBLEMS } from '@kneepoint/wording';
import { csv } from './csv/format';
import type { Format, ImportOptions } from './format';
import { ftraceText } from './ftrace/format';
import { systracePage } from './ftrace/systrace-page';
import { jsonLines } from './json-lines/format';
import { perfScript } from './perf/format';

/** The formats read line by line, in the order they are tried. */
const FORMATS: Format[] = [jsonLines, perfScript, ftraceText, systracePage, csv];

export function recogniseFormat(lines: string[], options: ImportOptions): Format | undefined {
  for (const line of lines) {
    const format = FORMATS.find((each) => each.recognises(line, options));
    if (format) return format;
  }
  return undefined;
}

export function describeUnknown(file: string, lines: string[], { columns }: ImportOptions): string {
  const index = lines.findIndex((line) => line.trim() !== '');
  const first = lines[index];
  if (first === undefined) return `${file}: the file is empty`;
  if (first.startsWith('PERFILE2'))
    return `${file}: is perf's binary format; pipe in the text of "perf script" instead`;
  if (/^\s*<(?:\?xml|testResults)/.test(first))
    return `${file}: is XML. Give a JMVA model to solve or predict; have JMeter save CSV, with -Jjmeter.save.saveservice.output_format=csv`;
  if (/^\s*\[/.test(first) && lines.slice(0, 20).some((line) => /"station"\s*:/.test(line)))
    return `${file}: is one JSON list; pipe it in as JSON Lines, through "jq -c '.[]'"`;
  return `${file}:${index + 1}: ${READING_PROBLEMS.unknownFormat(first.trim(), columns !== undefined)}`;
}
