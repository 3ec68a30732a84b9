import { InputError } from '@kneepoint/trace';
import { finding, quote } from '@kneepoint/wording';
import type { Format } from '../../format';
import { JsonSplitter, type JsonListener } from '../../text/json-splitter';
import { readQuerySeries } from './samples';

const LONGEST_OPENING = 4096;
const ANSWER =
  /^\s*\{[^]*"resultType"\s*:\s*"(?:matrix|vector)"|^\s*\{[^[]*"result"\s*:\s*\[\s*\{\s*"(?:metric|values?)"/;
const BARE_RESULT = /^\s*\[\s*\{\s*"metric"\s*:\s*\{/;
const FAILURE = /^\s*\{(?=[^]*"errorType"\s*:)[^]*"error"\s*:\s*"((?:[^"\\]|\\.)*)"/;

/** What Prometheus answers to a query, one answer or many in a row, and the bare list that `promtool -o json` prints. */
export const queryJson: Format<'sample'> = {
  yields: 'sample',
  recognisesOpening(opening) {
    const text = opening.toString('utf8', 0, LONGEST_OPENING);
    return ANSWER.test(text) || BARE_RESULT.test(text) || FAILURE.test(text);
  },
  createReader(output) {
    const listener: JsonListener = {
      isRecord: (path) => isWarnings(path) || path.at(-2) === 'result' || (path.length === 2 && path[1] === ''),
      record(value, path, line) {
        if (isWarnings(path)) {
          for (const warning of [value].flat()) output.report(finding('server-warning', { warning: String(warning) }));
          return;
        }
        const failure = readQuerySeries(value, (sample) => output.add(sample));
        if (failure) output.damaged(failure.problem, line);
      },
      leave: () => undefined,
    };
    const splitter = new JsonSplitter(listener, output);
    let isFirst = true;
    return {
      write(chunk) {
        const [, error] = (isFirst && FAILURE.exec(chunk.toString('utf8', 0, LONGEST_OPENING))) || [];
        if (error !== undefined) throw new InputError(`${output.file}: holds the server's error, ${quote(error)}`);
        isFirst = false;
        splitter.write(chunk);
      },
      finish: () => splitter.finish(),
    };
  },
};

function isWarnings(path: readonly string[]): boolean {
  return path.length === 2 && path[1] === 'warnings';
}
