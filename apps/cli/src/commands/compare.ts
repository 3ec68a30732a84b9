import { compareInputs, type SourceListener } from '@kneepoint/sources';
import { InputError } from '@kneepoint/trace';
import { COMPARISON_PROBLEMS } from '@kneepoint/wording';
import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { REGRESSION } from '../exit-status';
import { HeldRemarks } from '../input/held-remarks';
import { terminalListener } from '../input/terminal-listener';
import { comparisonAsMarkdown, comparisonAsText } from '../output/comparison-report';
import { print, warn } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';
import { withWindowToSuit } from '../settings/metrics';
import { TRACKING_SETTINGS, trackingOptions } from '../settings/planning';
import { QUESTION_SETTINGS } from '../settings/questions';

const SETTINGS = [
  'threshold',
  'markdown',
  'beforeMetrics',
  'afterMetrics',
  'changedAt',
  ...TRACKING_SETTINGS,
  ...QUESTION_SETTINGS,
] as const;

export function addCompareCommand(program: Command): void {
  defineCommand(program, {
    usage: 'compare [before] [after]',
    description: 'say what became slower between two traces, metrics or models; exit 3 on a regression',
    example: 'compare v1.otlp.pb v2.otlp.pb --before-metrics v1.prom --after-metrics v2.prom --threshold 10%',
    settings: SETTINGS,
    run: compare,
  });
}

async function compare(
  operands: string[],
  settings: Settings<(typeof SETTINGS)[number]>,
  given: ReadonlySet<string>,
): Promise<void> {
  const { changedAt, beforeMetrics, afterMetrics } = settings;
  const hasBothMetrics = Boolean(beforeMetrics?.length) && Boolean(afterMetrics?.length);
  const hasSides = operands.length === 2 || changedAt !== undefined || (operands.length === 0 && hasBothMetrics);
  if (!hasSides) throw new InputError(COMPARISON_PROBLEMS.usage());
  if (settings.json && settings.markdown) throw new InputError('give --json or --markdown, not both');
  const [before = [], after = before] = operands.map(inputsIn);
  if (before.includes('-') && after.includes('-')) throw new InputError('standard input can be only one of the sides');

  const tracking = trackingOptions(settings);
  const options = { ...withWindowToSuit(settings, given), ...tracking, target: tracking.target };
  const held = new HeldRemarks();
  const listenerFor = (files: readonly string[]): SourceListener =>
    settings.verbose ? terminalListener(files) : held.listenerFor(files);
  const comparisons = await compareInputs({ before, after }, options, listenerFor).finally(() => held.showMalformed());
  if (settings.verbose) for (const { warnings } of comparisons) warnings.forEach(warn);
  // Set first, since a reader that leaves early must not turn a regression into a success.
  if (comparisons.some(({ verdict }) => verdict === 'regression')) process.exitCode = REGRESSION;
  const describe = settings.markdown ? comparisonAsMarkdown : comparisonAsText;
  for (const each of comparisons)
    await print(
      settings.json ? [JSON.stringify(each)] : describe(each, comparisons.length > 1 ? each.system : undefined),
    );
}

/** A side may list several files, with commas between. */
function inputsIn(operand: string): string[] {
  const names = operand.split(',');
  return !existsSync(operand) && names.some(existsSync) ? names : [operand];
}
