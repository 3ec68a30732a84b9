import { text } from 'node:stream/consumers';
import { InfluxError, withoutSecrets, type Answer } from './answers';
import type { InfluxTarget } from './target';

const TIMEOUT_SECONDS = 30;

const CONTENT_TYPES = { write: 'text/plain; charset=utf-8', query: 'application/x-www-form-urlencoded', ping: '' };

/** One request to the 1.x interface, which 2 and 3 have too. Throws unless the whole answer comes. */
export async function request(target: InfluxTarget, route: keyof typeof CONTENT_TYPES, body = ''): Promise<Answer> {
  const { protocol, host, port, path, database, username, password } = target;
  // Loaded only now, or every command would wait for them as it starts.
  const client = await (protocol === 'https' ? import('node:https') : import('node:http'));
  const url = new URL(`${protocol}://${host}:${port}${path}/${route}`);
  if (route !== 'ping') url.searchParams.set('db', database);
  if (route === 'write') url.searchParams.set('precision', 'ns');
  const signal = AbortSignal.timeout(1000 * TIMEOUT_SECONDS);
  const options = {
    signal,
    ...(route !== 'ping' && { method: 'POST', headers: { 'content-type': CONTENT_TYPES[route] } }),
    ...((username || password) && { auth: `${username}:${password}` }),
  };

  try {
    return await new Promise<Answer>((resolve, reject) => {
      const sending = client.request(url, options, (response) => {
        text(response).then((answer) => resolve({ status: response.statusCode ?? 0, body: answer }), reject);
      });
      sending.on('error', reject).end(body);
    });
  } catch (error) {
    const { message, code = 'no answer' } = error as NodeJS.ErrnoException;
    const cause = signal.aborted ? `no answer in ${TIMEOUT_SECONDS} s` : message.trim() || code;
    throw new InfluxError(
      'unavailable',
      `InfluxDB at ${target.label} is unavailable: ${withoutSecrets(cause, target)}`,
    );
  }
}
