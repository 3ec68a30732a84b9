/** One query, and what the server's answer to it means. */
import { InputError } from '@kneepoint/trace';
import { METRICS_PROBLEMS, messageOf } from '@kneepoint/wording';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseAnswer } from './parse-answer';
import { request, type Reply } from './request';
import { withoutSecrets, type PrometheusTarget } from './target';

const RETRY_WAITS_SECONDS = [0.25, 0.5, 1, 2];
const LONGEST_WAIT_SECONDS = 30;
const LONGEST_QUOTE = 300;

/** The words of Prometheus, Thanos, Mimir and VictoriaMetrics for a query that a shorter range would mend. */
const OVER_A_LIMIT =
  /too many (?:samples|points|chunks)|exceed|limit|more than|timed out|timeout|too large|not enough memory/i;
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/;
const LASTING_FAULT = /CERT|SSL|TLS|EPROTO|INVALID_CHAR|UNABLE_TO/;

/** The server cannot be reached, or is failing. That may pass. */
export class PrometheusUnavailable extends Error {
  constructor(
    message: string,
    readonly retryAfterSeconds = 0,
  ) {
    super(message);
  }
}

export type Answer = { result: unknown[]; warnings: string[] } | { overLimit: string };

interface Envelope {
  status?: unknown;
  error?: unknown;
  data?: { result?: unknown };
  warnings?: unknown;
  /** VictoriaMetrics's way to say it. */
  isPartial?: unknown;
}

export interface Query {
  route: 'query' | 'query_range';
  parameters: Record<string, string> & { query: string };
}

/** Tries a few times. Throws an InputError if the server refuses, and PrometheusUnavailable if it does not answer. */
export async function ask(target: PrometheusTarget, query: Query, stop?: AbortSignal): Promise<Answer> {
  for (const wait of RETRY_WAITS_SECONDS) {
    try {
      return await askOnce(target, query, stop);
    } catch (error) {
      if (!(error instanceof PrometheusUnavailable)) throw error;
      const seconds = Math.min(LONGEST_WAIT_SECONDS, Math.max(wait, error.retryAfterSeconds));
      await sleep(1000 * seconds, undefined, { signal: stop });
    }
  }
  return askOnce(target, query, stop);
}

async function askOnce(target: PrometheusTarget, { route, parameters }: Query, stop?: AbortSignal): Promise<Answer> {
  const url = new URL(`${target.label}/api/v1/${route}?${new URLSearchParams(parameters).toString()}`);
  const reply = await request(target, url, stop).catch((error: unknown) => {
    stop?.throwIfAborted();
    throw failureToReach(target, error);
  });
  return interpret(target, reply, parameters.query);
}

function failureToReach(target: PrometheusTarget, error: unknown): Error {
  const { code = 'no answer' } = error as NodeJS.ErrnoException;
  const cause = withoutSecrets(messageOf(error).trim() || code, target);
  if (UNTRUSTED.test(code)) return new InputError(`${target.label}: ${cause}; ${METRICS_PROBLEMS.untrustedServer()}`);
  if (LASTING_FAULT.test(code)) return new InputError(`${target.label}: ${cause}`);
  return new PrometheusUnavailable(`${target.label} is unavailable: ${cause}`);
}

function interpret(target: PrometheusTarget, { status, headers, body }: Reply, query: string): Answer {
  if (body === undefined) return { overLimit: 'the answer is too large' };
  const envelope = parseEnvelope(body);
  const result = envelope.data?.result;
  if (status === 200 && envelope.status === 'success' && Array.isArray(result)) {
    const given: unknown[] = Array.isArray(envelope.warnings) ? envelope.warnings : [];
    const warnings = given.map((warning) => withoutSecrets(String(warning), target));
    return { result, warnings: envelope.isPartial === true ? [...warnings, 'the result is partial'] : warnings };
  }

  const { label } = target;
  const own = typeof envelope.error === 'string' ? envelope.error : body.toString();
  const said = JSON.stringify(withoutSecrets(own, target).trim().slice(0, LONGEST_QUOTE));
  if (status === 401 || status === 403) {
    throw new InputError(`${label}: refused access (${status}, ${said}); ${METRICS_PROBLEMS.credentialsRefused()}`);
  }
  if (status === 413 || (status >= 400 && status !== 429 && status !== 504 && OVER_A_LIMIT.test(own))) {
    return { overLimit: said };
  }
  if (status === 429 || status >= 500) {
    throw new PrometheusUnavailable(`${label} is unavailable: ${status}, ${said}`, Number(headers['retry-after']) || 0);
  }
  if (envelope.status === 'error')
    throw new InputError(`${label}: refused the query ${JSON.stringify(query)}: ${said}`);
  if (status >= 300 && status < 400) {
    const [place = ''] = (headers.location ?? '').split('?');
    throw new InputError(`${label}: redirects to ${JSON.stringify(withoutSecrets(place, target))}; give that address`);
  }
  throw new InputError(`${label}: has no Prometheus API at /api/v1 (${status}, ${said}); check the port and the path`);
}

function parseEnvelope(body: Buffer): Envelope {
  try {
    return parseAnswer(body) ?? {};
  } catch {
    return {};
  }
}
