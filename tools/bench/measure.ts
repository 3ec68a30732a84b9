/** Times whole processes, start-up included, as their user would. */
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from './median';

export interface Cost {
  seconds: number;
  /** Of all threads, the compiler's and the collector's included. */
  processorSeconds: number;
  megabytes: number;
}

const folder = mkdtempSync(join(tmpdir(), 'kneepoint-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const scratchFile = (name: string): string => join(folder, name);

const [PROBE, USAGE, OUTPUT] = [scratchFile('probe.cjs'), scratchFile('usage.json'), scratchFile('output')];

// On Linux, maxRSS starts from the peak of the process that forked this one.
writeFileSync(
  PROBE,
  `process.on('exit', () => {
    const fs = require('node:fs'), usage = process.resourceUsage();
    if (process.platform === 'linux') usage.maxRSS = Number(/VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]);
    fs.writeFileSync(${JSON.stringify(USAGE)}, JSON.stringify(usage));
  });`,
);

export function measure(nodeArguments: string[]): Cost {
  const output = openSync(OUTPUT, 'w');
  const begun = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--require', PROBE, ...nodeArguments], {
    stdio: ['ignore', output, 'pipe'],
  });
  const seconds = (performance.now() - begun) / 1000;
  closeSync(output);
  if (status !== 0) throw new Error(`${nodeArguments.join(' ')} failed: ${String(stderr)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(USAGE, 'utf8')) as NodeJS.ResourceUsage;
  return { seconds, processorSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** The commands take turns, so that a busy spell falls on all alike. Each figure is the median of its runs. */
export function compare(first: string[], second: string[], runs: number): [Cost, Cost] {
  const rounds = Array.from({ length: runs }, () => [measure(first), measure(second)]);
  const medians = (side: number): Cost => {
    const of = (figure: keyof Cost): number => median(rounds.map((round) => round[side]?.[figure] ?? NaN));
    return { seconds: of('seconds'), processorSeconds: of('processorSeconds'), megabytes: of('megabytes') };
  };
  return [medians(0), medians(1)];
}

export function replayOf(path: string): string[] {
  return ['dist/kneepoint.cjs', 'replay', path, '--json'];
}

export function lastOutput(): string[] {
  return readFileSync(OUTPUT, 'utf8').trimEnd().split('\n');
}

/** What the last command's windows hold, which shows that it did the work. */
export function interactionsReplayed(): number {
  return lastOutput().reduce((sum, line) => sum + (JSON.parse(line) as { interactions: number }).interactions, 0);
}

/** Writes the pieces to a file in the scratch folder, and returns its path. */
export function writeScratch(name: string, pieces: Iterable<string> | Iterable<Buffer>): string {
  const file = openSync(scratchFile(name), 'w');
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    else writeFileSync(file, piece);
    if (text.length < 2 ** 20) continue;
    writeFileSync(file, text);
    text = '';
  }
  writeFileSync(file, text);
  closeSync(file);
  return scratchFile(name);
}
