import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '..', '..');
export const example = (path) => join(ROOT, 'examples', path);

/** Starts the built command, away from the developer's own settings. It is killed when the test ends. */
export function start(commandArguments, { input = '', variables = {}, folder = tmpdir() } = {}) {
  // Node reads every extra authority at each start, which can take a quarter of a short run.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:KNEEPOINT_|NODE_EXTRA_CA_CERTS$)/.test(name));
  const child = spawn(process.execPath, [join(ROOT, 'dist', 'kneepoint.cjs'), ...commandArguments], {
    cwd: folder,
    env: { ...Object.fromEntries(inherited), ...variables },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined);
  // Null leaves it open, for a test that writes as it goes.
  if (input !== null) child.stdin.end(input);
  const finished = once(child, 'close').then(([status]) => ({ status, ...output }));
  return { child, output, finished, stop: (signal = 'SIGTERM') => (child.kill(signal), finished) };
}

export const run = (commandArguments, options = {}) => start(commandArguments, options).finished;

/** Runs a command that must succeed, and returns its lines of JSON. */
export async function runJson(commandArguments, options = {}) {
  const { status, stdout, stderr } = await run([...commandArguments, '--json'], options);
  expect(status, stderr).toBe(0);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** A folder holding these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kneepoint-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const toJsonLines = (events) => events.map((event) => JSON.stringify(event)).join('\n');
