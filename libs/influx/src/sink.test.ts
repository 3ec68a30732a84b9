import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { InfluxSink, parseInfluxTarget } from './index';

async function sinkFor(answer) {
  const server = createServer((request, response) => {
    const [status, body = ''] = answer(request.url);
    response.writeHead(status, { connection: 'close' }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return new InfluxSink(parseInfluxTarget(`http://127.0.0.1:${server.address().port}/db`));
}

const windows = [{ system: 'web', end: 60 }];

test.each([
  [200, '{"results":[{"error":"not implemented"}]}'],
  [500, 'not implemented'],
])('a server that answers %i to statements it lacks is not waited for', async (status, body) => {
  const sink = await sinkFor((path) => (path.startsWith('/ping') ? [204] : [status, body]));
  await expect(sink.prepare()).resolves.toBeUndefined();
  expect(await sink.erase(windows)).toEqual(expect.any(String));
});

test('a proxy that answers 503 to everything is an outage', async () => {
  const sink = await sinkFor(() => [503]);
  await expect(sink.prepare()).rejects.toMatchObject({ kind: 'unavailable' });
  await expect(sink.erase(windows)).rejects.toMatchObject({ kind: 'unavailable' });
});
