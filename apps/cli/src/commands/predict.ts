import { attempt } from '@kneepoint/model';
import { bestFill, plan, type Fill, type Plan } from '@kneepoint/planning';
import { verdictFactsOf, withFindings } from '@kneepoint/prediction';
import { answerOfCurve, isCurveAnswer } from '@kneepoint/scalability';
import { readSubjects, type Subject } from '@kneepoint/sources';
import { InputError } from '@kneepoint/trace';
import type { TrackingOptions } from '@kneepoint/tracking';
import { describeVerdict, printable, quote, reported, type PeakOutlook } from '@kneepoint/wording';
import type { Command } from 'commander';
import { collectGarbageSooner } from '../engine';
import { terminalListener } from '../input/terminal-listener';
import { BAD_INPUT } from '../exit-status';
import { HeldRemarks } from '../input/held-remarks';
import { describeOne, type Answered } from '../output/answer-screen';
import { describeCurveInFull } from '../output/curve-report';
import { describeRanking, warningsOf } from '../output/fleet-report';
import { describeFleet } from '../output/fleet-screen';
import { refusalRows, type Refusal } from '../output/refusal';
import { fitScreen } from '../output/screen';
import { describePlan } from '../output/plan-report';
import { inform, print, warn } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';
import { withWindowToSuit } from '../settings/metrics';
import {
  TRACKING_SETTINGS,
  WHAT_IF_SETTINGS,
  describeChanges,
  scenarioOf,
  trackingOptions,
} from '../settings/planning';
import { QUESTION_SETTINGS } from '../settings/questions';

const SETTINGS = [...WHAT_IF_SETTINGS, ...TRACKING_SETTINGS, ...QUESTION_SETTINGS] as const;

export function addPredictCommand(program: Command): void {
  defineCommand(program, {
    usage: 'predict [files...]',
    description: 'say how much more a system can take, or answer a what-if, from traces, metrics or a model file',
    example: "predict quiet.perf.txt.gz busy.perf.txt.gz --tasks '^postgres' --users 60 --target 20ms",
    settings: SETTINGS,
    run: predict,
  });
}

type PredictSettings = Settings<(typeof SETTINGS)[number]>;

async function predict(paths: string[], settings: PredictSettings, given: ReadonlySet<string>): Promise<void> {
  if (paths.length === 0 && !settings.metrics?.length) throw new InputError('predict needs files or --metrics');
  const options = trackingOptions(settings);
  collectGarbageSooner(settings);
  const input = withWindowToSuit(settings, given);
  if (settings.json || settings.verbose) {
    await printInFull(await readSubjects(paths, input, options, terminalListener), settings, options);
    return;
  }
  const held = new HeldRemarks();
  try {
    const subjects = await readSubjects(paths, input, options, (files) => held.listenerFor(files));
    await printScreen(subjects, held, settings, options);
  } finally {
    held.showMalformed();
  }
}

async function printScreen(
  subjects: readonly Subject[],
  held: HeldRemarks,
  settings: PredictSettings,
  options: TrackingOptions,
): Promise<void> {
  const { answers, refusals } = answerAll(subjects, settings, options);
  const question = {
    changes: describeChanges(settings),
    horizon: settings.horizon,
    hasMetrics: Boolean(settings.metrics?.length),
    remarks: held.besides(subjects[0]?.sourceFindings ?? []),
  };
  const refusal = refusalRows(refusals, subjects.length > 1);
  const rowsTaken = held.showMalformed() + refusal.length;
  const [first] = answers;
  if (first) {
    const parts = subjects.length > 1 ? describeFleet(answers, question) : describeOne(first, question);
    await print(fitScreen(parts, rowsTaken));
  }
  refusal.forEach(inform);
  if (refusals.length > 0) process.exitCode = BAD_INPUT;
}

async function printInFull(
  subjects: readonly Subject[],
  settings: PredictSettings,
  options: TrackingOptions,
): Promise<void> {
  const { answers, refusals } = answerAll(subjects, settings, options);
  const isFleet = subjects.length > 1;
  for (const { subject, answer } of answers) {
    if (!isFleet) answer.warnings.forEach(warn);
    const name = isFleet ? subject.system : undefined;
    await print(settings.json ? [asJson(subject, answer, settings)] : asText(subject, answer, settings, name));
  }
  if (isFleet) warningsOf(answers).forEach(warn);
  if (isFleet && !settings.json) await print(describeRanking(answers));
  const reasons = refusals.map(({ subject, reason }) => (isFleet ? `${quote(subject.system)}: ${reason}` : reason));
  if (reasons.length > 0) throw new InputError(reasons.join(' '));
}

function answerAll(
  subjects: readonly Subject[],
  settings: PredictSettings,
  options: TrackingOptions,
): { answers: Answered[]; refusals: Refusal[] } {
  const answers: Answered[] = [];
  const refusals: Refusal[] = [];
  for (const subject of subjects) {
    const answer = answerFor(subject, settings, options);
    if (typeof answer === 'string') refusals.push({ subject, reason: answer });
    else answers.push({ subject, answer });
  }
  return { answers, refusals };
}

/** Or the reason there is none, which must not keep the other systems from theirs. */
function answerFor(
  { fitted, curve, sourceFindings }: Subject,
  settings: PredictSettings,
  { target }: TrackingOptions,
): Plan | string {
  const { fit, notes } = fitted;
  const scenario = scenarioOf(settings);
  const { value, problem = notes[0]?.text ?? 'No prediction.' } = attempt(() =>
    curve ? answerOfCurve(curve, scenario, target) : fit && plan({ ...fitted, fit }, scenario, target),
  );
  return value ? withFindings(value, sourceFindings) : problem;
}

function fillOf({ users }: Subject): Fill | null {
  return users.length > 0 ? bestFill(users) : null;
}

/** A changed system has had the same peaks, but has another limit. */
function outlookAfter(outlook: PeakOutlook, isUnchanged: boolean): PeakOutlook {
  if (isUnchanged) return outlook;
  return { peak: outlook.peak, headroom: null, cycle: outlook.cycle && { ...outlook.cycle, reaches: null } };
}

function asJson(subject: Subject, answer: Plan, settings: PredictSettings): string {
  // The trend was set against the system as it is.
  const isUnchanged = WHAT_IF_SETTINGS.every(
    (name) => settings[name] === undefined || name === 'users' || name === 'arrivalRate',
  );
  const { foresight, record = null } = subject.fitted;
  const outlook = foresight && outlookAfter(foresight.outlook, isUnchanged);
  return JSON.stringify({
    system: subject.system,
    ...answer,
    notes: undefined,
    saturation: { ...answer.saturation, secondsUntil: isUnchanged ? subject.secondsUntil : null },
    intervals: { ...answer.intervals, secondsUntil: (isUnchanged && foresight?.interval) || null },
    outlook: outlook ? { ...outlook, record } : null,
    seen: subject.fitted.seen,
    userLoads: subject.users,
    fill: fillOf(subject),
    ...reported([...answer.findings, ...subject.sourceFindings]),
  });
}

/** `name` is given where there are several systems. */
function asText(subject: Subject, answer: Plan, settings: PredictSettings, name: string | undefined): string[] {
  if (isCurveAnswer(answer)) {
    const findings = [...subject.sourceFindings, ...answer.findings];
    return describeCurveInFull(answer, { system: name, changes: describeChanges(settings), findings });
  }
  const isWhatIf = WHAT_IF_SETTINGS.some((setting) => settings[setting] !== undefined);
  const lines = [
    ...describePlan(answer, subject.users, fillOf(subject)),
    ...describeVerdict({
      ...verdictFactsOf(answer),
      secondsUntil: isWhatIf ? null : subject.secondsUntil,
      peaks: subject.fitted.foresight?.outlook,
      record: subject.fitted.record,
      isWhatIf,
      findings: answer.findings,
      sourceFindings: subject.sourceFindings,
      system: name,
    }),
  ];
  return name === undefined ? lines : [`${printable(name)}:`, ...lines, ''];
}
