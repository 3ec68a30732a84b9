/** Runs a build of Kneepoint, the release's or today's, as a user would. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');

export interface Output {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  folder?: string;
  variables?: Record<string, string>;
  input?: string;
}

export interface Running {
  /** What it has printed so far. */
  output: Omit<Output, 'status'>;
  finished: Promise<Output>;
  stop(signal?: NodeJS.Signals): Promise<Output>;
}

export class Build {
  readonly folder: string;
  readonly command: string;

  /** `folder` is a checkout in which `npm run build` has run. */
  constructor(folder: string) {
    this.folder = resolve(folder);
    this.command = join(this.folder, 'dist', 'kneepoint.cjs');
    if (!existsSync(this.command)) throw new Error(`${this.command} is missing: run npm run build in ${this.folder}`);
  }

  /** The developer's own settings are kept from it. */
  start(commandArguments: string[], { folder = tmpdir(), variables = {}, input = '' }: RunOptions = {}): Running {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('KNEEPOINT_'));
    const child = spawn(process.execPath, [this.command, ...commandArguments], {
      cwd: folder,
      env: { ...Object.fromEntries(inherited), ...variables },
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
    child.stdin.on('error', () => undefined);
    child.stdin.end(input);
    const finished = once(child, 'close').then(() => ({ status: child.exitCode, ...output }));
    const stop = (signal: NodeJS.Signals = 'SIGTERM'): Promise<Output> => {
      child.kill(signal);
      return finished;
    };
    return { output, finished, stop };
  }

  run(commandArguments: string[], options: RunOptions = {}): Promise<Output> {
    return this.start(commandArguments, options).finished;
  }
}

/** One value a line, or a single value laid out over many. */
export function jsonValuesOf(text: string): unknown[] {
  if (text.startsWith('{\n')) return [JSON.parse(text)];
  const lines = text.split('\n').filter(Boolean);
  return lines.map((line): unknown => JSON.parse(line));
}
