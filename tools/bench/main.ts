/**
 * Runs the benchmarks named, or else all that need no service. Each has a process of its own, so none warms another.
 * With --write it runs every one, and puts their tables into docs/speed.md.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeMachine, withMachine, withTables } from './speed-page';

const BENCHMARKS = [
  'solver',
  'flows',
  'replay',
  'growth',
  'history',
  'stations',
  'spans',
  'span-document',
  'counters',
  'perf-text',
  'fast-paths',
];

/** These need Kafka, InfluxDB or Chromium. */
const WITH_SERVICES = ['ingest', 'predictor', 'span-ingest', 'page'];
const PAGE = join(import.meta.dirname, '..', '..', 'docs', 'speed.md');

const all = [...BENCHMARKS, ...WITH_SERVICES];
const isWriting = process.argv.includes('--write');
const named = process.argv.slice(2).filter((word) => word !== '--write');
const unknown = named.find((name) => !all.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark named ${unknown}; they are ${all.join(', ')}`);
  process.exit(2);
}
console.log(describeMachine());
const usual = isWriting ? all : BENCHMARKS;
for (const name of named.length > 0 ? named : usual) {
  console.log(`\n## ${name}\n`);
  const script = join(import.meta.dirname, `${name}.ts`);
  const { status, stdout } = spawnSync(process.execPath, [...process.execArgv, script], {
    stdio: ['inherit', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  process.stdout.write(stdout);
  if (status !== 0) process.exitCode = 1;
  if (isWriting) writeFileSync(PAGE, withMachine(withTables(readFileSync(PAGE, 'utf8'), name, stdout)));
}
