import { readSubjects, sizeSubject, type SourceListener } from '@kneepoint/sources';
import { InputError } from '@kneepoint/trace';
import { SIZING_PROBLEMS } from '@kneepoint/wording';
import type { Command } from 'commander';
import { BAD_INPUT } from '../exit-status';
import { collectGarbageSooner } from '../engine';
import { HeldRemarks } from '../input/held-remarks';
import { terminalListener } from '../input/terminal-listener';
import { refusalRows, type Refusal } from '../output/refusal';
import { describeSizing } from '../output/sizing-report';
import { inform, print } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';
import { withWindowToSuit } from '../settings/metrics';
import {
  SIZING_SETTINGS,
  TRACKING_SETTINGS,
  WHAT_IF_SETTINGS,
  scenarioOf,
  trackingOptions,
} from '../settings/planning';
import { QUESTION_SETTINGS } from '../settings/questions';

const SETTINGS = [
  ...TRACKING_SETTINGS,
  'multiple',
  'date',
  ...SIZING_SETTINGS,
  ...WHAT_IF_SETTINGS,
  ...QUESTION_SETTINGS,
] as const;

export function addSizeCommand(program: Command): void {
  defineCommand(program, {
    usage: 'size [files...]',
    description: 'find the cheapest cores, replicas and pool sizes that meet a target at a load or a date',
    example: 'size --metrics http://127.0.0.1:9090 --since 28d --target 300ms --date 90d --lose-replica',
    settings: SETTINGS,
    run: size,
  });
}

async function size(
  paths: string[],
  settings: Settings<(typeof SETTINGS)[number]>,
  given: ReadonlySet<string>,
): Promise<void> {
  if (paths.length === 0 && !settings.metrics?.length) throw new InputError('size needs files or --metrics');
  const options = trackingOptions(settings);
  if (!options.target && !settings.maxUtilization) throw new InputError(SIZING_PROBLEMS.noGoal());
  collectGarbageSooner(settings);

  const held = new HeldRemarks();
  const listenerFor = (files: readonly string[]): SourceListener =>
    settings.verbose ? terminalListener(files) : held.listenerFor(files);
  let rowsTaken = 0;
  const subjects = await readSubjects(paths, withWindowToSuit(settings, given), options, listenerFor).finally(() => {
    rowsTaken = held.showMalformed();
  });

  const isFleet = subjects.length > 1;
  const question = { ...options.sizing, target: options.target, multiple: settings.multiple, date: settings.date };
  const refusals: Refusal[] = [];
  for (const subject of subjects) {
    const sizing = sizeSubject(subject, scenarioOf(settings), question);
    const layout = { system: isFleet ? subject.system : undefined, isVerbose: settings.verbose, rowsTaken };
    if (typeof sizing === 'string') refusals.push({ subject, reason: sizing });
    else await print(settings.json ? [JSON.stringify(sizing)] : describeSizing(sizing, layout));
  }
  refusalRows(refusals, isFleet).forEach(inform);
  if (refusals.length > 0) process.exitCode = BAD_INPUT;
}
