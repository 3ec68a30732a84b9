/** PromQL's series selectors: all of the language that can be answered from a file. */
import { InputError, type Labels } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';

export interface Matcher {
  /** As PromQL writes it. */
  text: string;
  accepts(labels: Labels): boolean;
}

export interface Selector {
  metric: string;
  matchers: Matcher[];
}

const SELECTOR = /^\s*([a-zA-Z_:][\w:]*)\s*(?:\{([^]*)\})?\s*$/;
const MATCHER =
  /\s*([a-zA-Z_]\w*)\s*(=~|!~|!=|=)\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^\s,"'{}]+))\s*(?:,|$)/gy;

/** Nothing if the query is more than one metric with conditions on its labels. */
export function parseSelector(query: string): Selector | undefined {
  const [, metric, conditions = ''] = SELECTOR.exec(query) ?? [];
  const matchers = metric === undefined ? undefined : matchersIn(conditions);
  return metric === undefined || !matchers ? undefined : { metric, matchers };
}

/** @example parseMatchers('{env="prod", job=~"shop|node"}') */
export function parseMatchers(text: string): Matcher[] {
  const matchers = matchersIn(text.trim().replace(/^\{([^]*)\}$/, '$1'));
  if (!matchers)
    throw new InputError(`must be conditions on labels, such as env="prod",job=~"a|b", not ${quote(text)}`);
  return matchers;
}

export function formatSelector({ metric, matchers }: Selector): string {
  return `${metric}{${matchers.map(({ text }) => text).join(',')}}`;
}

function matchersIn(text: string): Matcher[] | undefined {
  const found = [...text.matchAll(MATCHER)];
  const length = found.reduce((sum, [match]) => sum + match.length, 0);
  if (text.slice(length).trim() !== '') return undefined;
  return found.map(([, label = '', operator = '', double, single, bare = '']) => {
    const value = (double ?? single)?.replace(/\\(["'\\])/g, '$1') ?? bare;
    return matcherOf(label, operator, value);
  });
}

function matcherOf(label: string, operator: string, value: string): Matcher {
  const pattern = operator.endsWith('~') ? wholePattern(value) : undefined;
  const isNegated = operator.startsWith('!');
  return {
    text: `${label}${operator}${JSON.stringify(value)}`,
    accepts(labels) {
      const given = Object.hasOwn(labels, label) ? (labels[label] ?? '') : '';
      return (pattern ? pattern.test(given) : given === value) !== isNegated;
    },
  };
}

function wholePattern(source: string): RegExp {
  // RE2 writes its flags inside the pattern.
  const ignoresCase = source.startsWith('(?i)');
  try {
    return new RegExp(`^(?:${ignoresCase ? source.slice('(?i)'.length) : source})$`, ignoresCase ? 'is' : 's');
  } catch {
    throw new InputError(`has ${quote(source)}, which is no regular expression`);
  }
}
