import { readModel, type ModelFile } from '@kneepoint/importers';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { counted, type TraceEvent } from '@kneepoint/trace';
import type { Command } from 'commander';
import { formatSeconds } from '../output/format';
import { describeSolution } from '../output/solution-report';
import { clearProgress, print, showProgress, warn } from '../output/terminal';
import { defineCommand } from '../settings/define-command';

const DEFAULT_INTERACTIONS = 10_000;
const EVENTS_A_WRITE = 1000;

export function addModelCommands(program: Command): void {
  defineCommand(program, {
    usage: 'solve <model>',
    description: 'solve a model file',
    example: 'solve examples/models/moore-base.json --users 40',
    settings: ['users', 'json'],
    run: ([path = ''], { users, json }) =>
      withModel(path, users, async ({ model, warnings }) => {
        const solution = solve(model);
        solution.warnings.unshift(...warnings);
        for (const warning of solution.warnings) warn(warning);
        await print(json ? [JSON.stringify(solution)] : describeSolution(solution));
      }),
  });

  defineCommand(program, {
    usage: 'simulate <model>',
    description: "write a model's events as JSON Lines",
    example: 'simulate examples/models/moore-base.json --duration 1h --seed 7 > events.jsonl',
    settings: ['users', 'duration', 'interactions', 'seed', 'system'],
    run: ([path = ''], settings) =>
      withModel(path, settings.users, async ({ model, warnings }) => {
        for (const warning of warnings) warn(warning);
        if (!Number.isInteger(model.users)) warn(`${model.users} users are rounded to a whole number.`);
        const interactions = settings.interactions ?? (settings.duration ? undefined : DEFAULT_INTERACTIONS);
        await printEvents(simulate(model, { ...settings, interactions }));
      }),
  });
}

async function withModel(
  path: string,
  users: number | undefined,
  use: (file: ModelFile) => Promise<void>,
): Promise<void> {
  const file = await readModel(path, users === undefined ? {} : { users });
  await use(file).catch((error: unknown) => {
    throw file.locate(error);
  });
}

async function printEvents(events: Iterable<TraceEvent>): Promise<void> {
  let lines: string[] = [];
  let count = 0;
  for (const event of events) {
    lines.push(JSON.stringify(event));
    if (++count % EVENTS_A_WRITE > 0) continue;
    await print(lines);
    lines = [];
    showProgress(() => `Simulated ${formatSeconds(event.end)}, ${counted(count, 'event')}`);
  }
  await print(lines);
  clearProgress();
}
