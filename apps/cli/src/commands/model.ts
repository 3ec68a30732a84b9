import { readModel, type ModelFile } from '@kneepoint/model-files';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import type { TraceEvent } from '@kneepoint/trace';
import { counted, formatSeconds } from '@kneepoint/wording';
import type { Command } from 'commander';
import { describeSolution } from '../output/solution-report';
import { clearProgress, print, showProgress, warn } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';

const LOAD_SETTINGS = ['users', 'arrivalRate'] as const;
const DEFAULT_INTERACTIONS = 10_000;
const EVENTS_A_WRITE = 1000;

export function addModelCommands(program: Command): void {
  defineCommand(program, {
    usage: 'solve <model>',
    description: 'solve a model file, in JSON or from JMVA',
    example: 'solve examples/models/moore-base.json --users 40',
    settings: [...LOAD_SETTINGS, 'distributions', 'curve', 'json'],
    run: ([path = ''], settings) =>
      withModel(path, settings, async ({ model, warnings }) => {
        const solution = solve(model, { ...settings, percentiles: true });
        solution.warnings = [...new Set([...warnings, ...solution.warnings])];
        for (const warning of solution.warnings) warn(warning);
        await print(settings.json ? [JSON.stringify(solution)] : describeSolution(solution));
      }),
  });

  defineCommand(program, {
    usage: 'simulate <model>',
    description: "write a model's events as JSON Lines",
    example: 'simulate examples/models/moore-base.json --duration 1h --seed 7 > events.jsonl',
    settings: [...LOAD_SETTINGS, 'duration', 'interactions', 'ramp', 'seed', 'system'],
    run: ([path = ''], settings) =>
      withModel(path, settings, async ({ model, warnings }) => {
        for (const warning of warnings) warn(warning);
        const loads = 'stations' in model ? (model.classes ?? [model]) : [];
        if (loads.some(({ users = 1 }) => !Number.isInteger(users))) warn('Users are rounded to a whole number.');
        const interactions = settings.interactions ?? (settings.duration ? undefined : DEFAULT_INTERACTIONS);
        await printEvents(simulate(model, { ...settings, interactions }));
      }),
  });
}

async function withModel(
  path: string,
  { users, arrivalRate }: Settings<(typeof LOAD_SETTINGS)[number]>,
  use: (file: ModelFile) => Promise<void>,
): Promise<void> {
  const file = await readModel(path, { ...(users && { users }), ...(arrivalRate && { arrivalRate }) });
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
