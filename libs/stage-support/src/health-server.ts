import { once } from 'node:events';
import { createServer, type Server } from 'node:http';

/** For each service that a stage needs, whether it is getting it. */
export type Readiness = Record<string, boolean>;

/** `/healthz` answers while the process lives. `/readyz` answers 503 while a service is out of reach. */
export async function serveHealth(host: string, port: number, readiness: Readiness): Promise<Server> {
  const server = createServer((request, response) => {
    const isReady = Object.values(readiness).every(Boolean);
    const status = statusOf(request.url, isReady);
    const body = status === 404 ? { routes: ['/healthz', '/readyz'] } : { ready: isReady, ...readiness };
    response.writeHead(status, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify(body));
  });
  await once(server.listen(port, host), 'listening');
  return server;
}

function statusOf(route: string | undefined, isReady: boolean): number {
  if (route === '/healthz') return 200;
  if (route === '/readyz') return isReady ? 200 : 503;
  return 404;
}
