/** A live stage as its user runs it, with what it costs as Linux counts that. */
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cost } from './measure';

const TICKS_A_SECOND = 100;
const LOOK_EVERY_MILLISECONDS = 50;

export class RunningStage {
  private readonly child: ChildProcessByStdio<null, null, Readable>;
  private log = '';
  private usage = { processorSeconds: 0, megabytes: 0 };

  constructor(commandArguments: string[]) {
    this.child = spawn(process.execPath, ['dist/kneepoint.cjs', ...commandArguments], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.child.stderr.on('data', (text: Buffer) => (this.log += text.toString()));
  }

  /** `megabytes` is the peak since it began. */
  async costOf(action: () => Promise<void>): Promise<Cost> {
    const before = this.look();
    const begun = performance.now();
    // Its figures go when it does, so they are read all along.
    const watching = setInterval(() => this.look(), LOOK_EVERY_MILLISECONDS);
    await action().finally(() => clearInterval(watching));
    const { processorSeconds, megabytes } = this.look();
    const seconds = (performance.now() - begun) / 1000;
    return { seconds, processorSeconds: processorSeconds - before.processorSeconds, megabytes };
  }

  async untilLogged(message: string): Promise<void> {
    while (!this.log.includes(JSON.stringify(message))) {
      this.checkSound();
      await sleep(LOOK_EVERY_MILLISECONDS);
    }
  }

  /** Throws if it has ended, or complained. */
  checkSound(): void {
    if (this.hasEnded || /"level":"(warn|error)"/.test(this.log)) throw new Error(`The stage failed:\n${this.log}`);
  }

  async stop(): Promise<void> {
    this.checkSound();
    this.child.kill('SIGTERM');
    await once(this.child, 'exit');
    if (this.child.exitCode !== 0) throw new Error(`The stage did not stop cleanly:\n${this.log}`);
  }

  kill(): void {
    if (!this.hasEnded) this.child.kill('SIGKILL');
  }

  private get hasEnded(): boolean {
    return (this.child.exitCode ?? this.child.signalCode) !== null;
  }

  private look(): Omit<Cost, 'seconds'> {
    if (this.hasEnded) return this.usage;
    const read = (file: string): string => readFileSync(`/proc/${this.child.pid ?? ''}/${file}`, 'utf8');
    // They are the 14th and 15th fields, of which the 2nd is its name in brackets.
    const [user, system] = read('stat')
      .replace(/^.*\) /, '')
      .split(' ')
      .slice(11);
    const kilobytes = /VmHWM:\s+(\d+)/.exec(read('status'))?.[1];
    this.usage = {
      processorSeconds: (Number(user) + Number(system)) / TICKS_A_SECOND,
      megabytes: kilobytes ? Number(kilobytes) / 1024 : this.usage.megabytes,
    };
    return this.usage;
  }
}
