/**
 * What InfluxDB's answers mean. The sources are services/httpd/handler.go in 1.x, http/legacy/write_handler.go and
 * http/points/points_parser.go in 2, and influxdb3_server/src/http.rs in 3.
 *
 *                               1.x                     2                       3
 *   Stored some, dropped others 400 "partial write"     422 "...: partial write" 400 or 422 "partial write"
 *   A line that does not parse  as above, if any does   400, nothing stored     400, nothing stored
 *   Too long a request          413                     413                     413
 *
 * A 400 alone says nothing of the lines: it is also the answer to plain HTTP on a TLS port, or a bad database name.
 */
import * as z from 'zod';
import type { InfluxTarget } from './target';

const LONGEST_REASON = 400;

/** From the start, since a message may go on to quote a line, and so any text. */
const PARTIAL_WRITE = /^(?:failure writing points to database: )?partial write/;
const TOO_OLD = /^[^'"]*(?:beyond|outside) retention/;

const errorSchema = z.object({
  error: z.string().optional(),
  message: z.string().optional(),
  data: z.unknown().optional(),
});
const lineErrorsSchema = z.array(z.object({ error_message: z.string() }));
const resultsSchema = z.object({ results: z.array(z.object({ error: z.string().optional() })) });

export interface Answer {
  status: number;
  body: string;
}

export class InfluxError extends Error {
  override name = 'InfluxError';

  /**
   * `unavailable` is an outage, `refused` a server that will not store what it is sent, and `denied` a matter of
   * credentials. After any of these, nothing may be taken for stored.
   */
  constructor(
    readonly kind: 'unavailable' | 'refused' | 'denied',
    message: string,
  ) {
    super(message);
  }
}

export type WriteOutcome =
  /** All but the `dropped` lines, for the `reason` given. */
  | { kind: 'stored'; dropped: number; reason: string }
  /** Nothing was stored, and the fault may lie in some of the lines or in their number. */
  | { kind: 'declined'; reason: string; error: InfluxError };

/** Throws if the answer has nothing to do with the lines. */
export function outcomeOfWrite(answer: Answer, lineCount: number, target: InfluxTarget): WriteOutcome {
  const { status, body } = answer;
  // A page with a 200 is some other server's, such as a proxy's invitation to log in.
  if (status >= 200 && status < 300 && body.trim() === '') return { kind: 'stored', dropped: 0, reason: '' };
  const error = errorOf(answer, target);
  if (![400, 413, 422].includes(status)) throw error;

  const { message, badLines } = readError(body);
  const reason = reasonOf(answer, target);
  if (!PARTIAL_WRITE.test(message)) return { kind: 'declined', reason, error };
  const dropped = Math.min(lineCount, badLines.length || countDropped(message));
  // Nobody can make points young again, but a limit that stops every point can be raised.
  if (dropped === lineCount && !TOO_OLD.test(message)) return { kind: 'declined', reason, error };
  return { kind: 'stored', dropped, reason };
}

/** Why the statements were not carried out, if they were not. */
export function refusalOfQuery(answer: Answer, target: InfluxTarget): string | undefined {
  const parsed = resultsSchema.safeParse(parseJson(answer.body));
  if (answer.status !== 200 || !parsed.success) return reasonOf(answer, target);
  const refusal = parsed.data.results.find(({ error }) => error)?.error;
  return refusal && withoutSecrets(refusal, target);
}

export function isBusy({ status }: Answer): boolean {
  return status >= 500 || status === 408 || status === 429;
}

export function errorOf(answer: Answer, target: InfluxTarget): InfluxError {
  const server = `InfluxDB at ${target.label}`;
  const reason = reasonOf(answer, target);
  if (isBusy(answer)) return new InfluxError('unavailable', `${server} is unavailable: ${reason}`);
  const kind = answer.status === 401 || answer.status === 403 ? 'denied' : 'refused';
  return new InfluxError(kind, `${server} refused the write: ${reason}`);
}

export function withoutSecrets(text: string, { password }: InfluxTarget): string {
  return password ? text.replaceAll(password, '***') : text;
}

function reasonOf({ status, body }: Answer, target: InfluxTarget): string {
  const { message, badLines } = readError(body);
  const said = withoutSecrets([message, ...badLines.slice(0, 1)].join(': '), target)
    .replace(/\s+/g, ' ')
    .trim();
  // The cause comes after the line that is quoted, so it is the middle that is cut.
  const half = LONGEST_REASON / 2;
  const short = said.length > LONGEST_REASON ? `${said.slice(0, half)} ... ${said.slice(-half)}` : said;
  return `${status} ${short}`.trim();
}

/** 1.x and 3 answer with `error`, and 2 with `message`. Only 3 lists the lines. */
function readError(body: string): { message: string; badLines: string[] } {
  const { error, message, data } = errorSchema.safeParse(parseJson(body)).data ?? {};
  const lineErrors = lineErrorsSchema.safeParse([data].flat()).data ?? [];
  return { message: error ?? message ?? body, badLines: lineErrors.map((line) => line.error_message) };
}

/** 1.x names each line that did not parse, and does not count those. With several faults, it tells of one. */
function countDropped(message: string): number {
  const counts = message.match(/(?<= dropped=)\d+/g) ?? [];
  const unparsed = message.match(/(?:^partial write: |\n)unable to parse /g) ?? [];
  return Math.max(1, Number(counts.at(-1) ?? 0), unparsed.length);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
