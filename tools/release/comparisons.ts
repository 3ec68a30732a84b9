/** The commands that `release:compare` runs with both builds. */
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './build';

export interface Comparison {
  command: 'replay' | 'predict' | 'solve';
  /** Where it runs. Files are named from there, so that no output depends on the checkout's path. */
  folder: string;
  files: string[];
  flags: string[];
}

const TRACE = /\.(?:csv|jtl|perf\.txt|otlp\.jsonl|otlp\.pb|jaeger\.json|trace-cmd\.txt|systrace\.txt)\.gz$/;
const MODEL = /\.(?:json|jmva)$/;

/** Which tasks are the users of the scheduler traces, by the start of a file's name. */
const TASKS = new Map([
  ['postgres', '^postgres'],
  ['timeshare', '^user-'],
  ['lisa', '.'],
  ['android', '.'],
]);

const WHAT_IF = ['--target', '500ms', '--percentile', '95'];

export function listComparisons(corpus: string | undefined): Comparison[] {
  const extra = corpus ? ['recordings', 'recordings/store', 'public'].map((name) => resolve(corpus, name)) : [];
  const folders = [join(ROOT, 'examples/recordings'), ...extra];
  const absent = folders.find((folder) => !existsSync(folder));
  if (absent) throw new Error(`${absent} is missing: check KNEEPOINT_CORPUS`);
  return [...ofModels(join(ROOT, 'examples/models')), ...folders.flatMap(ofTraces)];
}

function ofModels(folder: string): Comparison[] {
  const files = readdirSync(folder).filter((file) => MODEL.test(file));
  return files.flatMap((file): Comparison[] => [
    { command: 'solve', folder, files: [file], flags: [] },
    { command: 'predict', folder, files: [file], flags: WHAT_IF },
  ]);
}

function ofTraces(folder: string): Comparison[] {
  const comparisons: Comparison[] = [];
  const loadsOfSystem = new Map<string, string[]>();
  for (const file of readdirSync(folder).filter((name) => TRACE.test(name))) {
    const flags = tasksFlag(file);
    comparisons.push(
      { command: 'replay', folder, files: [file], flags: [...flags, '--window', 'all'] },
      { command: 'replay', folder, files: [file], flags: [...flags, '--window', '10s'] },
      { command: 'predict', folder, files: [file], flags: [...flags, ...WHAT_IF] },
    );
    const system = file.replace(/\d+(?=\.)/, '');
    loadsOfSystem.set(system, [...(loadsOfSystem.get(system) ?? []), file]);
  }
  for (const [system, files] of loadsOfSystem) {
    if (files.length > 1) comparisons.push({ command: 'predict', folder, files, flags: tasksFlag(system) });
  }
  return comparisons;
}

function tasksFlag(file: string): string[] {
  const tasks = TASKS.get(file.replace(/[-.].*/, ''));
  return tasks ? ['--tasks', tasks] : [];
}
