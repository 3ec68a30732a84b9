import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { InfluxWriter, parseInfluxTarget } from './index';

async function sinkFor(answer) {
  const server = createServer(async (request, response) => {
    const answered = answer(request.url, await text(request), response);
    if (!answered) return;
    const [status, body = ''] = answered;
    response.writeHead(status, { connection: 'close' }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return new InfluxWriter(parseInfluxTarget(`http://ops:secret@127.0.0.1:${server.address().port}/db`));
}

const windows = [{ system: 'web', end: 60 }];
const reports = (count) =>
  Array.from({ length: count }, (_, partition) => ({
    stage: 'ingest',
    partition,
    time: 60,
    lag: 0,
    rate: 1,
    late: 0,
    rejected: 0,
  }));
const saying = (error) => JSON.stringify({ error });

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

test.each([
  ['refused', 400, 'Client sent an HTTP request to an HTTPS server.'],
  ['refused', 400, saying('invalid character in database name: must be ASCII')],
  ['refused', 400, saying('unable to parse \'x warnings="partial write: dropped=1"\': bad timestamp')],
  ['refused', 400, saying('partial write: max-series-per-database limit exceeded: (1000000) dropped=1000')],
  ['refused', 422, saying('Adding a new database would exceed limit of 5 databases')],
  ['refused', 404, '{"code":"not found","message":"no dbrp mapping found"}'],
  ['refused', 413, ''],
  ['refused', 302, ''],
  ['refused', 200, '<html>Please log in</html>'],
  ['denied', 401, saying('secret is not the password')],
  ['denied', 403, '{"code":"forbidden","message":"insufficient permissions for write"}'],
  ['unavailable', 429, ''],
  ['unavailable', 500, saying('partial write')],
])('nothing is taken for stored, and the server is %s, if it always answers %i %s', async (kind, status, body) => {
  let requests = 0;
  const sink = await sinkFor(() => {
    requests++;
    return [status, body];
  });
  const error = await sink.writeHealth(reports(1000)).catch((thrown) => thrown);
  expect(error).toMatchObject({ kind, message: expect.stringContaining(String(status)) });
  expect(error.message).not.toContain('secret');
  expect(requests).toBeLessThan(20);
});

test.each([
  [1, 'partial write: field type conflict: input field "lag" is type float, already exists as type string dropped=1'],
  [2, "partial write: unable to parse 'a': missing fields\nunable to parse 'b': missing fields dropped=0"],
  [3, 'partial write: points beyond retention policy dropped=3'],
  [3, 'partial write: dropped 3 points outside retention policy of duration 24h0m0s dropped=3 for database: db'],
])('%i of 3 points are rejected by %s', async (count, message) => {
  const sink = await sinkFor(() => [400, saying(message)]);
  expect(await sink.writeHealth(reports(3))).toMatchObject({ count });
  expect(() => sink.finish()).toThrow(`rejected ${count} point`);
});

test('a server that starts to refuse everything during the search for a bad line has not found bad lines', async () => {
  let requests = 0;
  const sink = await sinkFor(() => (++requests === 2 ? [204] : [400]));
  await expect(sink.writeHealth(reports(8))).rejects.toMatchObject({ kind: 'refused' });
});

test('a bad line is found even as the one too many for a request', async () => {
  const sink = await sinkFor((_, body) => (body.includes('partition=5000 ') ? [400] : [204]));
  expect(await sink.writeHealth(reports(5001))).toMatchObject({ count: 1 });
});

test('an answer that is cut short is an outage', async () => {
  const sink = await sinkFor((_path, _body, response) => {
    response.writeHead(400, { 'content-length': 100 }).write('{"error":"partial write', () => response.destroy());
  });
  await expect(sink.writeHealth(reports(2))).rejects.toMatchObject({ kind: 'unavailable' });
});

test('a database that has gone is created again', async () => {
  let exists = false;
  const sink = await sinkFor((path, body) => {
    exists ||= new URLSearchParams(body).get('q') === 'CREATE DATABASE "db"';
    if (path.startsWith('/query')) return [200, '{"results":[{}]}'];
    return exists ? [204] : [404, saying('database not found: "db"')];
  });
  expect(await sink.writeHealth(reports(1))).toMatchObject({ count: 0 });
});
