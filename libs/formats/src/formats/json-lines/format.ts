import { parseEventLine, type ParsedEvent } from '@kneepoint/trace';
import type { Format } from '../../format';
import { LineReader, type LineHandler } from '../../text/line-reader';
import { JsonScanner } from './scanner';

export const jsonLines: Format = {
  yields: 'event',
  usesOrigin: true,
  recognisesLine: (line) => /^\s*\{/.test(line) && /"(?:job|station|arrive)"\s*:/i.test(line),
  createReader(output, { system, timeUnit, dateOrder, origin }) {
    const times = { timeUnit, dateOrder, origin };
    const parse = (text: string): ParsedEvent => parseEventLine(text, system, times);
    const scanner = new JsonScanner(system, times);
    const handler: LineHandler = {
      scanner: () => scanner,
      read(lines, firstLine) {
        lines.forEach((text, index) => {
          if (text.trim() !== '') output.parsed(parse(text), firstLine + index);
        });
      },
      readUnfinished(text, line) {
        const parsed = parse(text);
        if ('problem' in parsed && !text.trimEnd().endsWith('}'))
          return `${parsed.problem}; the last line is cut short`;
        output.parsed(parsed, line);
        return undefined;
      },
    };
    return new LineReader(handler, output);
  },
};
