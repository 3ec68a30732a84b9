/** Watches a consumer of a topic that is already full, by the lines that it logs. Linux only. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

/** Linux counts processor time in these parts of a second. */
const TICKS_A_SECOND = 100;

export interface StageCost {
  /** From joining the group to having read everything. */
  seconds: number;
  /** Of all its threads, from its start. */
  processorSeconds: number;
  megabytes: number;
  log: string;
}

/** Runs one process for each command, until all have caught up since they last joined their group. */
export async function watchStages(commands: string[][]): Promise<StageCost[]> {
  const stages = commands.map((commandArguments) => ({
    child: spawn(process.execPath, commandArguments, { stdio: ['ignore', 'ignore', 'pipe'] }),
    begun: NaN,
    hasCaughtUp: false,
    log: '',
  }));
  try {
    await new Promise<void>((resolve, reject) => {
      for (const stage of stages) {
        stage.child.on('exit', () => reject(new Error(`It stopped before it had read everything: ${stage.log}`)));
        createInterface(stage.child.stderr).on('line', (line) => {
          stage.log += `${line}\n`;
          if (line.includes('"Reading"')) {
            stage.begun ||= performance.now();
            stage.hasCaughtUp = false;
          }
          stage.hasCaughtUp ||= line.includes('"Caught up"');
          if (stages.every(({ hasCaughtUp }) => hasCaughtUp)) resolve();
        });
      }
    });
    const ended = performance.now();
    return stages.map(({ child, begun, log }) => ({
      seconds: (ended - begun) / 1000,
      ...usageOf(child.pid ?? 0),
      log,
    }));
  } finally {
    const running = stages.filter(({ child }) => child.kill('SIGKILL'));
    await Promise.all(running.map(({ child }) => once(child, 'exit')));
  }
}

export async function watchStage(commandArguments: string[]): Promise<StageCost> {
  const [cost] = await watchStages([commandArguments]);
  if (!cost) throw new Error('No process was started');
  return cost;
}

function usageOf(processId: number): Pick<StageCost, 'processorSeconds' | 'megabytes'> {
  const [userTicks, systemTicks] = readFileSync(`/proc/${processId}/stat`, 'utf8').split(' ').slice(13, 15);
  const kilobytes = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${processId}/status`, 'utf8'))?.[1];
  return {
    processorSeconds: (Number(userTicks) + Number(systemTicks)) / TICKS_A_SECOND,
    megabytes: Number(kilobytes) / 1024,
  };
}
