import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';

const START_SECONDS = 90;
const STOP_SECONDS = 20;

export interface Service {
  name: string;
  address: string;
  processId: number;
  /** Its configuration, data and log. The path is also on its command line, which is how it is recognised. */
  folder: string;
  command: [string, ...string[]];
  /** What its log says once it is ready. */
  readyMessage: string;
}

/** Runs a command to its end and returns what it printed. */
export function run(command: string, commandArguments: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(command, commandArguments, { encoding: 'utf8' });
  if (error) throw new Error(`cannot run ${command}; is it installed and on PATH? (${error.message})`);
  if (status !== 0) throw new Error(`${command} failed:\n${(stdout + stderr).slice(-2000)}`);
  return stdout;
}

/** Starts a server that outlives this process, and waits until it is ready. A stopped one starts again with its data. */
export async function launch(description: Omit<Service, 'processId'>): Promise<Service> {
  const [command, ...commandArguments] = description.command;
  const logPath = join(description.folder, 'log');
  const log = openSync(logPath, 'w');
  const child = spawn(command, commandArguments, { detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(child, 'spawn');
  child.unref();
  const service = { ...description, processId: child.pid ?? NaN };

  const isReady = (): boolean => readFileSync(logPath, 'utf8').includes(description.readyMessage);
  await waitUntil(() => isReady() || !isRunning(service), START_SECONDS);
  if (isReady()) return service;
  await stopService(service);
  throw new Error(`${service.name} did not start. Its log ends:\n${readFileSync(logPath, 'utf8').slice(-2000)}`);
}

/** Process ids are reused, so the process must also still be the one that was launched. */
export function isRunning({ processId, folder }: Service): boolean {
  const { stdout } = spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(processId)], { encoding: 'utf8' });
  return (stdout as string | null)?.includes(folder) ?? false;
}

export async function stopService(service: Service): Promise<void> {
  for (const signal of ['SIGTERM', 'SIGKILL']) {
    if (!isRunning(service)) return;
    process.kill(service.processId, signal);
    await waitUntil(() => !isRunning(service), STOP_SECONDS);
  }
}

async function waitUntil(isDone: () => boolean, seconds: number): Promise<void> {
  const deadline = Date.now() + 1000 * seconds;
  while (!isDone() && Date.now() < deadline) await sleep(100);
}

/** Returns the ports asked for, with a free one in place of each 0, and throws if one is taken. */
export async function findFreePorts(...wanted: number[]): Promise<number[]> {
  const servers: Server[] = [];
  try {
    for (const port of wanted) {
      const server = createServer().listen(port, LOOPBACK);
      servers.push(server);
      await once(server, 'listening').catch(() => {
        throw new Error(`port ${port} is in use`);
      });
    }
    return servers.map((server) => (server.address() as AddressInfo).port);
  } finally {
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  }
}
