/**
 * Lists every field of a release's JSON that today's build lacks or gives differently, and exits 1 if there is one.
 * It is no test, since a wrong number may be corrected.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Build, ROOT, jsonValuesOf, type Output } from './build';
import { listComparisons, type Comparison } from './comparisons';
import { differencesOf, type Difference } from './differences';

const USAGE = 'usage: npm run release:compare -- PATH_TO_BUILT_RELEASE [FILE_NAME_REGEX] [--all]';
const CACHE = join(ROOT, '.cache', 'release-outputs');
const LONGEST_SHOWN = 300;

interface Found extends Difference {
  run: string;
}

const { positionals, values: flags } = parseArgs({ allowPositionals: true, options: { all: { type: 'boolean' } } });
const [releaseFolder, filter = ''] = positionals;
if (!releaseFolder) {
  console.error(USAGE);
  process.exit(2);
}
const release = new Build(releaseFolder);
const today = new Build(ROOT);
const releaseHash = createHash('sha256').update(readFileSync(release.command));

const pattern = new RegExp(filter);
const corpus = process.env.KNEEPOINT_CORPUS;
const comparisons = listComparisons(corpus).filter(({ files }) => files.some((file) => pattern.test(file)));
if (comparisons.length === 0) {
  console.error(`No file's name matches ${filter}`);
  process.exit(2);
}
if (!corpus) console.error('KNEEPOINT_CORPUS is not set, so only the bundled files are compared.');

const foundByField = new Map<string, Found[]>();
const refused: string[] = [];
const waiting = [...comparisons];
await Promise.all(Array.from({ length: availableParallelism() }, work));
report();

async function work(): Promise<void> {
  for (let comparison = waiting.shift(); comparison; comparison = waiting.shift()) await compare(comparison);
}

function argumentsOf({ command, files, flags }: Comparison): string[] {
  return [command, ...files, ...flags, '--json'];
}

async function compare(comparison: Comparison): Promise<void> {
  const run = argumentsOf(comparison).join(' ');
  const released = await releasedOutput(comparison);
  // What the release could not read, today's build is free to.
  if (released.status !== 0) {
    refused.push(run);
    return;
  }
  const current = await today.run(argumentsOf(comparison), { folder: comparison.folder });
  const differences =
    current.status === 0
      ? differencesOf(contentOf(released), contentOf(current))
      : differencesOf('0', `${String(current.status)}: ${current.stderr}`, 'exit status');
  for (const difference of differences) {
    const heading = `${comparison.command} ${difference.field} (${difference.kind})`;
    const found = foundByField.get(heading) ?? [];
    found.push({ ...difference, run });
    foundByField.set(heading, found);
  }
}

function contentOf({ stdout, stderr }: Output): object {
  return { results: jsonValuesOf(stdout), stderr };
}

async function releasedOutput(comparison: Comparison): Promise<Output> {
  const hash = releaseHash.copy().update(JSON.stringify(argumentsOf(comparison)));
  for (const file of comparison.files) hash.update(readFileSync(join(comparison.folder, file)));
  const path = join(CACHE, `${hash.digest('hex')}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as Output;
  const output = await release.run(argumentsOf(comparison), { folder: comparison.folder });
  if (output.status === null) throw new Error(`The release was killed in ${argumentsOf(comparison).join(' ')}`);
  mkdirSync(CACHE, { recursive: true });
  // Renamed into place, so that an interrupted run leaves no half of a file.
  const draft = `${path}.${process.pid}.${waiting.length}`;
  writeFileSync(draft, JSON.stringify(output));
  renameSync(draft, path);
  return output;
}

function report(): void {
  const differingRuns = new Set<string>();
  for (const heading of [...foundByField.keys()].sort()) {
    const found = foundByField.get(heading) ?? [];
    found.sort((one, other) => other.gap - one.gap || one.run.localeCompare(other.run));
    const runs = new Set(found.map(({ run }) => run));
    for (const run of runs) differingRuns.add(run);
    console.log(`${heading}: ${found.length} in ${runs.size} runs`);
    for (const { run, place, released, today } of flags.all ? found : found.slice(0, 1)) {
      console.log(`  ${run}: ${place}\n    release ${shown(released)}\n    today   ${shown(today)}`);
    }
  }
  if (flags.all) for (const run of refused) console.log(`The release refuses ${run}`);
  const compared = comparisons.length - refused.length;
  console.log(`${differingRuns.size} of ${compared} runs differ. The release refuses ${refused.length} more.`);
  process.exitCode = foundByField.size > 0 ? 1 : 0;
}

function shown(value: unknown): string {
  const text = value === undefined ? 'nothing' : JSON.stringify(value);
  return text.length > LONGEST_SHOWN && !flags.all ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}
