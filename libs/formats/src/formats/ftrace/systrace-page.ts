/** Android's systrace page: megabytes of viewer, then sections of data, one of which is ftrace text. */
import { InputError } from '@kneepoint/trace';
import type { Format } from '../../format';
import { LineReader, type LineHandler } from '../../text/line-reader';
import { createFtraceReader, isFtraceLine } from './format';

const PAGE_OPENING = /^\s{0,16}<(?:!doctype html|html)\b/i;

/** Older pages keep the text in a JavaScript string, each line of which ends with an escaped line feed. */
const SECTION_OPENING = /^\s{0,16}(?:<script class="trace-data"[^>]{0,100}>|var linuxPerfData = "\\$)/;
const STRING_LINE_ENDING = /\\n(?:\\|";)$/;
const SECTION_END = '</script>';

export const systracePage: Format = {
  yields: 'event',
  recognisesLine: (line) => PAGE_OPENING.test(line),
  createReader(output, options) {
    const reader = createFtraceReader(output, options);
    let place: 'viewer' | 'section' | 'ftrace' = 'viewer';
    let hasFtrace = false;

    const readLine = (line: string, lineNumber: number): void => {
      const opening = SECTION_OPENING.exec(line)?.[0];
      if (opening) place = 'section';
      if (place === 'viewer') return;
      const isLast = line.trimEnd().endsWith(SECTION_END);
      const text = line
        .slice(opening?.length, isLast ? line.lastIndexOf(SECTION_END) : undefined)
        .replace(STRING_LINE_ENDING, '');
      // Other sections hold a list of processes, or JSON.
      if (place === 'section' && isFtraceLine(text)) {
        place = 'ftrace';
        hasFtrace = true;
      }
      if (place === 'ftrace') reader.readLine(text, lineNumber);
      if (isLast || line.endsWith('\\n";')) place = 'viewer';
    };

    const handler: LineHandler = {
      read: (lines, firstLine) => lines.forEach((line, index) => readLine(line, firstLine + index)),
      finish() {
        if (!hasFtrace) throw new InputError(`${output.file}: is a web page, with no systrace data in it`);
        reader.finish();
      },
    };
    return new LineReader(handler, output);
  },
};
