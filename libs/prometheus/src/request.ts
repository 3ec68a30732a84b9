import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { PrometheusTarget } from './target';

/** Just past Prometheus's own limit, so that its account of a slow query comes first. */
const TIMEOUT_SECONDS = 130;
/** Parsed, an answer takes several times this. */
const LARGEST_ANSWER_BYTES = 24 * 2 ** 20;

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  /** Nothing if it was too large to take. */
  body: Buffer | undefined;
}

/** One GET. Throws unless the whole reply comes. A redirection is not followed, or the credentials would follow too. */
export async function request(target: PrometheusTarget, url: URL, stop?: AbortSignal): Promise<Reply> {
  // Loaded only now, or every command would wait for them as it starts.
  const client = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const { authorization, ca } = target;
  const headers = { accept: 'application/json', 'accept-encoding': 'gzip', ...(authorization && { authorization }) };
  return new Promise((resolve, reject) => {
    const options = { headers, ca, signal: stop, timeout: 1000 * TIMEOUT_SECONDS };
    const sending = client.get(url, options, (response) => {
      bodyOf(response).then(
        (body) => resolve({ status: response.statusCode ?? 0, headers: response.headers, body }),
        reject,
      );
    });
    sending.on('timeout', () => sending.destroy(new Error(`no answer in ${TIMEOUT_SECONDS} s`)));
    sending.on('error', reject);
  });
}

async function bodyOf(response: IncomingMessage): Promise<Buffer | undefined> {
  // An error in either stream ends the loop below, so the callback has nothing to add.
  const isPacked = response.headers['content-encoding'] === 'gzip';
  const stream = isPacked ? pipeline(response, createGunzip(), () => undefined) : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LARGEST_ANSWER_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
