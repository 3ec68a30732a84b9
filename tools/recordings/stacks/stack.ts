import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { launch, stopService, type Service } from '../../services/processes';

export const STACK_CORE = 1;
export const OBSERVER_CORE = 0;

export interface Stack {
  name: string;
  /** Requests a second: a fifth to a third of the limit. */
  lightRate: number;
  /** The servers whose work is counted, by the names of their folders. */
  processes: string[];
  /** The page for the request of this number. */
  pathOf: (request: number) => string;
  /** Installs the application and its content. */
  prepare: (servers: Servers) => Promise<void>;
  start: (servers: Servers) => Promise<Ports>;
}

export interface Ports {
  site: number;
  /** Of the exporter that counts its requests. */
  metrics: number;
}

/** One stack's folder, and the servers that are running in it. */
export class Servers {
  private readonly running: Service[] = [];

  constructor(readonly folder: string) {}

  path(...names: string[]): string {
    return join(this.folder, ...names);
  }

  write(name: string, text: string): string {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  /** The command must mention the folder of this name, by which its processes are recognised. */
  async start(name: string, core: number, readyMessage: string, command: string[]): Promise<void> {
    const folder = this.path(name);
    mkdirSync(folder, { recursive: true });
    const pinned: Service['command'] = ['taskset', '--cpu-list', String(core), ...command];
    this.running.unshift(await launch({ name, address: '', folder, command: pinned, readyMessage }));
  }

  async stop(): Promise<void> {
    for (const service of this.running.splice(0)) await stopService(service);
  }
}
