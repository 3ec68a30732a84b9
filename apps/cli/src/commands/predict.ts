import type { Fit } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import { bestFill, plan, type Plan } from '@kneepoint/planning';
import { verdictFactsOf } from '@kneepoint/prediction';
import { InputError } from '@kneepoint/trace';
import type { TrackingOptions } from '@kneepoint/tracking';
import { cautionFrom, describeVerdict, printable, quote } from '@kneepoint/wording';
import type { Command } from 'commander';
import { readSubjects, type Subject } from '../input/subjects';
import { INPUT_SETTINGS } from '../input/window-input';
import { describePlan } from '../output/plan-report';
import { print, warn } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';
import { TRACKING_SETTINGS, WHAT_IF_SETTINGS, scenarioOf, trackingOptions } from '../settings/planning';

const SETTINGS = [...WHAT_IF_SETTINGS, ...TRACKING_SETTINGS, ...INPUT_SETTINGS, 'together', 'json'] as const;

export function addPredictCommand(program: Command): void {
  defineCommand(program, {
    usage: 'predict <files...>',
    description: 'answer a what-if, from traces at one or more loads or from a model file',
    example: "predict quiet.perf.txt.gz busy.perf.txt.gz --tasks '^postgres' --users 60 --target 20ms",
    settings: SETTINGS,
    run: predict,
  });
}

async function predict(paths: string[], settings: Settings<(typeof SETTINGS)[number]>): Promise<void> {
  const options = trackingOptions(settings);
  const subjects = await readSubjects(paths, settings, options);
  const failures: string[] = [];
  for (const subject of subjects) {
    const { system, basis, users, secondsUntil } = subject;
    const named = subjects.length > 1 ? system : undefined;
    const answer = answerFor(subject, settings, options);
    if (typeof answer === 'string') {
      failures.push(named === undefined ? answer : `${quote(named)}: ${answer}`);
      continue;
    }
    const { notes, ...figures } = answer;
    const fill = users.length > 0 ? bestFill(users) : null;
    for (const { text } of notes) warn(text);
    const isWhatIf = WHAT_IF_SETTINGS.some((name) => settings[name] !== undefined);
    // The trend was set against the system as it is.
    const isUnchanged = WHAT_IF_SETTINGS.every(
      (name) => settings[name] === undefined || name === 'users' || name === 'arrivalRate',
    );
    const saturation = { ...figures.saturation, secondsUntil: isUnchanged ? secondsUntil : null };
    const warnings = [...figures.warnings, ...subject.importNotes];
    const caution = cautionFrom(notes, subject.caution);
    await print(
      settings.json
        ? [JSON.stringify({ system, ...figures, saturation, seen: basis.seen, userLoads: users, fill, warnings })]
        : [
            ...(named === undefined ? [] : [`${printable(named)}:`]),
            ...describePlan(answer, users, fill),
            ...describeVerdict({
              ...verdictFactsOf(answer),
              secondsUntil: isWhatIf ? null : secondsUntil,
              isWhatIf,
              caution,
              system: named,
            }),
            ...(named === undefined ? [] : ['']),
          ],
    );
  }
  if (failures.length > 0) throw new InputError(failures.join(' '));
}

/** Or the reason there is none, which must not keep the other systems from theirs. */
function answerFor(
  { basis }: Subject,
  settings: Settings<(typeof SETTINGS)[number]>,
  { target }: TrackingOptions,
): Plan | string {
  const fit: Fit | null = basis.fit;
  if (!fit) return basis.notes[0]?.text ?? 'No prediction.';
  const { value, problem = '' } = attempt(() => plan({ ...basis, fit }, scenarioOf(settings), target));
  return value ?? problem;
}
