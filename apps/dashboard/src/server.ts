import type { PageData, Range } from '@kneepoint/page-data';
import { messageOf } from '@kneepoint/wording';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Refusal, refuseStrangers } from './refusal';
import { receiveUpload, type ReadUpload } from './upload';

/** Changes closer together than this reach the page as one. */
const ANNOUNCE_EVERY_MILLISECONDS = 300;

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cross-origin-resource-policy': 'same-origin',
};

export interface ServerOptions {
  document: string;
  /** 0 for any that is free. */
  port: number;
  /** In bytes. */
  uploadLimit: number;
  readUpload: ReadUpload;
}

/** Serves the page on loopback. */
export async function servePage(page: PageData, options: ServerOptions): Promise<Server> {
  const watchers = new Set<ServerResponse>();
  let announcing: NodeJS.Timeout | undefined;
  page.onChange = () =>
    void (announcing ??= setTimeout(() => {
      announcing = undefined;
      for (const watcher of watchers) if (!watcher.writableNeedDrain) watcher.write('data: changed\n\n');
    }, ANNOUNCE_EVERY_MILLISECONDS));

  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    refuseStrangers(request);
    const url = new URL(request.url ?? '/', 'http://localhost');
    const route = `${request.method ?? ''} ${url.pathname}`;
    if (route === 'GET /api/changes') {
      response.writeHead(200, { ...HEADERS, 'content-type': 'text/event-stream' }).write('retry: 1000\ndata: open\n\n');
      watchers.add(response.once('close', () => watchers.delete(response)));
    } else if (route === 'GET /') {
      response.writeHead(200, { ...HEADERS, 'content-type': 'text/html; charset=utf-8' }).end(options.document);
    } else if (route === 'POST /api/upload') {
      send(response, 200, await receiveUpload(request, url.searchParams, options.uploadLimit, options.readUpload));
    } else {
      send(response, 200, answer(page, route, url.searchParams, options));
    }
  };
  const server = createServer((request, response) => {
    respond(request, response).catch((error: unknown) => {
      // The rest of a refused upload is not read, so the connection cannot be used again.
      if (!request.complete) response.setHeader('connection', 'close');
      send(response, error instanceof Refusal ? error.status : 500, { problem: messageOf(error) });
    });
  });
  await once(server.listen(options.port, '127.0.0.1'), 'listening');
  return server;
}

function answer(page: PageData, route: string, query: URLSearchParams, { uploadLimit }: ServerOptions): unknown {
  if (route === 'GET /api/overview') return { ...page.overview, uploadLimit };
  if (route === 'GET /api/options') return page.options;
  if (route !== 'GET /api/rows' && route !== 'GET /api/view')
    throw new Refusal(404, 'There is nothing here; the page is at /.');
  const system = page.get(query.get('system') ?? '');
  if (!system) throw new Refusal(404, 'There is no such system.');
  if (route === 'GET /api/rows') {
    const since = Number(query.get('since'));
    return system.rows.filter(({ revision }) => revision > since);
  }
  const range: Range | undefined = query.has('from') ? [Number(query.get('from')), Number(query.get('to'))] : undefined;
  return system.view(range) ?? system.latest;
}

function send(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { ...HEADERS, 'content-type': 'application/json' }).end(JSON.stringify(body));
}
