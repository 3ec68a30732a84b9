/**
 * InfluxDB 2 and 3 store nothing of a request that has one bad line, so a declined request is halved until the bad
 * lines stand alone. But a server that refuses everything would then seem to have been sent only bad lines. A line
 * is therefore given up only if the server takes another, both before the search and after it.
 */
import type { WriteOutcome } from './answers';

/** Spread over the request. It bounds the cost of each attempt on a server that refuses everything. */
const MOST_TRIALS = 16;

/** Points that will never be stored, though the rest of their batch was. */
export interface Rejected {
  count: number;
  /** Of the first. */
  reason: string;
}

export const NONE_REJECTED: Rejected = { count: 0, reason: '' };

type Send = (lines: readonly string[]) => Promise<WriteOutcome>;

export function addRejected(earlier: Rejected, later: Rejected): Rejected {
  return { count: earlier.count + later.count, reason: earlier.reason || later.reason };
}

/** Resolves once each line is either stored or known to be bad. */
export async function deliver(lines: readonly string[], send: Send): Promise<Rejected> {
  const outcome = await send(lines);
  if (outcome.kind === 'stored') return { count: outcome.dropped, reason: outcome.reason };

  const witness = await findAccepted(lines, send);
  if (witness === undefined) throw outcome.error;
  const rejected = await sendHalves(lines, send);
  const confirmation = await send([witness]);
  if (confirmation.kind === 'declined') throw confirmation.error;
  return rejected;
}

async function findAccepted(lines: readonly string[], send: Send): Promise<string | undefined> {
  const stride = Math.ceil(lines.length / MOST_TRIALS);
  const trials = lines.filter((_, index) => index % stride === 0 || index === lines.length - 1);
  for (const line of trials) {
    if ((await send([line])).kind === 'stored') return line;
  }
  return undefined;
}

async function sendHalves(lines: readonly string[], send: Send): Promise<Rejected> {
  const middle = Math.ceil(lines.length / 2);
  let rejected = NONE_REJECTED;
  for (const half of [lines.slice(0, middle), lines.slice(middle)]) {
    if (half.length > 0) rejected = addRejected(rejected, await sendPart(half, send));
  }
  return rejected;
}

async function sendPart(lines: readonly string[], send: Send): Promise<Rejected> {
  const outcome = await send(lines);
  if (outcome.kind === 'stored') return { count: outcome.dropped, reason: outcome.reason };
  return lines.length === 1 ? { count: 1, reason: outcome.reason } : sendHalves(lines, send);
}
