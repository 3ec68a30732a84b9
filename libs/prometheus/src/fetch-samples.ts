/**
 * A range of time, a page at a time.
 *
 * A selector is asked for as a range vector, which gives the samples as they were scraped. `query_range` would repeat or
 * skip them to fit its step, and repeat a dead series for five minutes; it is used only for an expression.
 */
import { readQuerySeries } from '@kneepoint/formats';
import { InputError, type CounterSample } from '@kneepoint/trace';
import { METRICS_PROBLEMS } from '@kneepoint/wording';
import { ask, type Query } from './query';
import type { PrometheusTarget } from './target';

const FIRST_PAGE_SECONDS = 3600;
const SHORTEST_PAGE_SECONDS = 60;
const LONGEST_PAGE_SECONDS = 7 * 86_400;
const MOST_GROWTH = 8;
/** About 3 MB, and far under the 50 million that Prometheus allows. */
const SAMPLES_A_PAGE = 125_000;

/** Prometheus allows 11,000 steps in one query. */
const MOST_STEPS_A_PAGE = 10_000;
const SHORTEST_STEP_SECONDS = 15;
const MOST_STEPS = 50_000;

export interface SampleQuery {
  query: string;
  /** Otherwise it is an expression, whose samples come under its own text as their metric's name. */
  isSelector: boolean;
}

/** Both ends are in it. */
export interface TimeRange {
  from: number;
  to: number;
}

export interface SampleReceiver {
  add(sample: CounterSample): void;
  warn(warning: string): void;
  /** A page has been read. */
  onPage?(): void;
  signal?: AbortSignal | undefined;
}

export async function fetchSamples(
  target: PrometheusTarget,
  wanted: SampleQuery,
  range: TimeRange,
  receiver: SampleReceiver,
): Promise<void> {
  const step = SHORTEST_STEP_SECONDS * Math.ceil((range.to - range.from) / MOST_STEPS / SHORTEST_STEP_SECONDS || 1);
  const name = wanted.isSelector ? undefined : wanted.query;
  let longest = wanted.isSelector ? LONGEST_PAGE_SECONDS : MOST_STEPS_A_PAGE * step;
  let length = FIRST_PAGE_SECONDS;
  // A page holds what is after its start, up to and with its end.
  let after = Math.floor(range.from) - 1;
  while (after < range.to) {
    const page = { from: after, to: Math.min(after + length, Math.ceil(range.to)) };
    const query = wanted.isSelector ? rawQuery(wanted, page) : steppedQuery(wanted, page, step);
    const answer = query ? await ask(target, query, receiver.signal) : { result: [], warnings: [] };
    const seconds = page.to - page.from;
    if ('overLimit' in answer) {
      if (seconds <= SHORTEST_PAGE_SECONDS) {
        const cause = `${answer.overLimit}; ${METRICS_PROBLEMS.pageTooLarge()}`;
        throw new InputError(`${target.label}: ${wanted.query}: ${cause}`);
      }
      longest = Math.max(SHORTEST_PAGE_SECONDS, Math.floor(seconds / 2));
      length = longest;
      continue;
    }

    let count = 0;
    const add = (sample: CounterSample): void => {
      const { time } = sample;
      count++;
      if (time > page.from && time <= page.to && time >= range.from && time <= range.to) receiver.add(sample);
    };
    for (const entry of answer.result) {
      const failure = readQuerySeries(entry, add, name);
      if (failure) throw new InputError(`${target.label}: ${wanted.query}: ${failure.problem}`);
    }
    for (const warning of answer.warnings) receiver.warn(warning);
    receiver.onPage?.();
    after = page.to;
    const fitting = Math.floor(length * Math.min(MOST_GROWTH, SAMPLES_A_PAGE / count));
    length = Math.max(SHORTEST_PAGE_SECONDS, Math.min(longest, fitting));
  }
}

function rawQuery({ query }: SampleQuery, { from, to }: TimeRange): Query {
  return { route: 'query', parameters: { query: `${query}[${to - from}s]`, time: String(to) } };
}

/** Steps are multiples of their length, so that no page's edges move them. Nothing if the page has none. */
function steppedQuery({ query }: SampleQuery, { from, to }: TimeRange, step: number): Query | undefined {
  const start = step * (Math.floor(from / step) + 1);
  if (start > to) return undefined;
  return { route: 'query_range', parameters: { query, start: String(start), end: String(to), step: String(step) } };
}
