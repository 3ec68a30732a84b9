/** InfluxDB 2 and 3 cannot be run here. These give the answers that their sources give, to the same requests. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A server whose `answer` is given each request's route, parameters and body, and returns a status and a body. */
export async function serve(answer) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const asked = { route: url.pathname, parameters: url.searchParams, body: await text(request), request, response };
    const answered = await answer(asked);
    if (!answered) return;
    const [status, body = ''] = answered;
    response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const VERSIONS = {
  2: {
    // Any precision that it does not know, `u` included, is taken for nanoseconds.
    nanoseconds: { us: 1000n, ms: 1_000_000n, s: 1_000_000_000n },
    query: [200, { results: [{ statement_id: 0, error: 'not implemented: CREATE DATABASE' }] }],
    unparsed: (line) => [400, { code: 'invalid', message: `unable to parse '${line}': invalid number` }],
    dropped: (lines) => [
      422,
      {
        code: 'unprocessable entity',
        message: `failure writing points to database: partial write: points beyond retention policy dropped=${lines.length}`,
      },
    ],
  },
  3: {
    nanoseconds: { u: 1000n, us: 1000n, ms: 1_000_000n, s: 1_000_000_000n },
    query: [500, 'error in InfluxQL statement: parsing error'],
    unparsed: (line) => [
      400,
      { error: 'parsing failed for write_lp endpoint', data: lineError(line, 'invalid number') },
    ],
    dropped: (lines) => [
      422,
      {
        error: 'partial write of line protocol occurred',
        data: lines.map((line) => lineError(line, 'Update to schema would exceed number of columns per table limit')),
      },
    ],
  },
};

const lineError = (line, message) => ({ original_line: line, line_number: 1, error_message: message });

/** A line that `isBad` spoils its request; one that `isDropped` costs only itself. `stored` maps series and time to lines. */
export async function standIn(version, { isBad = () => false, isDropped = () => false, longest = Infinity } = {}) {
  const { nanoseconds, query, unparsed, dropped } = VERSIONS[version];
  const stored = new Map();
  const address = await serve(({ route, parameters, body }) => {
    if (route === '/ping') return [204];
    if (route === '/query') return query;
    if (body.length > longest) return [413, 'request too large'];
    const lines = body.split('\n');
    if (lines.some(isBad)) return unparsed(lines.find(isBad));
    for (const line of lines.filter((each) => !isDropped(each))) {
      const words = line.split(' ');
      const time = BigInt(words.at(-1)) * (nanoseconds[parameters.get('precision')] ?? 1n);
      stored.set(`${words[0]} ${time}`, line);
    }
    return lines.some(isDropped) ? dropped(lines.filter(isDropped)) : [204];
  });
  return { target: `${address}/db`, stored };
}
