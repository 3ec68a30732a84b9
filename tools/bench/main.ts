/** Runs the benchmarks named, or else all that need no service. Each has a process of its own, so none warms another. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const BENCHMARKS = ['solver', 'replay', 'growth', 'spans', 'counters', 'perf-text', 'fast-paths'];

const named = process.argv.slice(2);
const unknown = named.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named ${unknown}; they are ${BENCHMARKS.join(', ')}`);
  process.exit(2);
}
for (const name of named.length > 0 ? named : BENCHMARKS) {
  console.log(`\n## ${name}\n`);
  const script = join(import.meta.dirname, `${name}.ts`);
  if (spawnSync(process.execPath, [...process.execArgv, script], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
