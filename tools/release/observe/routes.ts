import { readFileSync } from 'node:fs';
import { until, type Build } from '../build';
import { shapeOf, type Shape } from '../shape';
import { EVENTS, TARGET } from './inputs';

export interface Reply {
  status: number;
  contentType: string | undefined;
  /** Of a JSON body. */
  shape: Shape;
}

const ROUTES = [
  '',
  'api/changes',
  'api/overview',
  'api/options',
  'api/rows?system=shop',
  'api/rows?system=shop&since=2',
  'api/view?system=shop',
  'api/view?system=shop&from=20&to=60',
  'api/view?system=absent',
  'absent',
];

export async function replyTo(url: string, request: RequestInit = {}): Promise<Reply> {
  const response = await fetch(url, request);
  const contentType = response.headers.get('content-type')?.replace(/;.*/, '');
  if (contentType === 'application/json') {
    return { status: response.status, contentType, shape: shapeOf([await response.json()]) };
  }
  await response.body?.cancel();
  return { status: response.status, contentType, shape: {} };
}

/** The page's routes. */
export async function observeRoutes(build: Build): Promise<Record<string, Reply>> {
  const server = build.start(['dashboard', EVENTS, '--port', '0', '--window', '10s', ...TARGET]);
  try {
    const address = await until('the address', () => /http:\/\/127\.0\.0\.1:\d+\//.exec(server.output.stdout)?.[0]);
    await until('the trace to be read', async () => {
      const response = await fetch(`${address}api/overview`);
      const overview = (await response.json()) as { state: string; systems: unknown[] };
      return overview.state === 'done' && overview.systems.length > 0;
    });
    const replies: Record<string, Reply> = {};
    for (const route of ROUTES) replies[`GET /${route}`] = await replyTo(address + route);
    const upload = `${address}api/upload?name=trace.gz&window=20s&tasks=`;
    replies['POST /api/upload'] = await replyTo(upload, { method: 'POST', body: readFileSync(EVENTS) });
    replies['POST /api/upload, of no trace'] = await replyTo(upload, { method: 'POST', body: 'no trace' });
    return replies;
  } finally {
    await server.stop('SIGKILL');
  }
}
