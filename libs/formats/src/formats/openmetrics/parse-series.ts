import type { Labels } from '@kneepoint/trace';

export interface SeriesName {
  metric: string;
  labels: Labels;
  /** How much of the line it takes. */
  length: number;
}

const METRIC = /^[a-zA-Z_:][\w:.]*/;
const OPENING = /[ \t]*\{/y;
const CLOSING = /\s*\}/y;
/** A name, quoted or not, and its value. A quoted name with no value is the metric's own. */
const LABEL = /\s*(?:([a-zA-Z_][\w.]*)|"((?:[^"\\]|\\.)*)")\s*(?:=\s*"((?:[^"\\]|\\.)*)"\s*)?(?:,|(?=\}))/y;

/** The `name{label="value"}` that a line begins with. `promtool tsdb dump` writes the name as a label. */
export function parseSeriesName(line: string): SeriesName | undefined {
  let metric = METRIC.exec(line)?.[0] ?? '';
  const labels = new Map<string, string>();
  let position = metric.length;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(line);
    if (match) position = pattern.lastIndex;
    return match;
  };
  if (take(OPENING)) {
    while (!take(CLOSING)) {
      const [match, plainName, quotedName = '', value] = take(LABEL) ?? [];
      if (match === undefined || (plainName !== undefined && value === undefined)) return undefined;
      if (value === undefined) metric = unescaped(quotedName);
      else if (plainName === '__name__') metric = unescaped(value);
      else labels.set(plainName ?? unescaped(quotedName), unescaped(value));
    }
  }
  return metric === '' ? undefined : { metric, labels: Object.fromEntries(labels), length: position };
}

function unescaped(text: string): string {
  return text.replace(/\\(["\\n])/g, (_, letter: string) => (letter === 'n' ? '\n' : letter));
}
