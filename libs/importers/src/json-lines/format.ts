import { parseEventLine } from '@kneepoint/trace';
import type { Format } from '../format';

export const jsonLines: Format = {
  recognises: (line) => /^\s*\{/.test(line) && /"(?:job|station|arrive)"\s*:/.test(line),
  createReader: (output, { system }) => ({
    read(lines, firstLine) {
      lines.forEach((line, index) => {
        if (line.trim() !== '') output.parsed(parseEventLine(line, system), firstLine + index);
      });
    },
  }),
};
