import { notesAbout } from '@kneepoint/analysis';
import { type Intervals } from '@kneepoint/prediction';
import type { Fit } from '@kneepoint/estimation';
import { evaluate, intervalsOf, measureOf, type Outcome, type Scenario } from '@kneepoint/prediction';
import type { Note } from '@kneepoint/wording';
import { capacityOf, type Capacity, type Target } from './capacity';
import { envelopeOf, type Envelope } from './envelope';
import type { FittedSystem } from './fitted-system';
import { rankUpgrades, type Upgrade } from './upgrades';

/** Past this multiple of the heaviest load seen, a prediction says how far out it is. */
const FAR = 1.5;

export interface Plan extends Outcome {
  intervals: Intervals;
  capacity: Capacity | null;
  upgrades: Upgrade[];
  envelope: Envelope | null;
  /** The warnings, each with what it is about. */
  notes: Note[];
}

/** Answers a what-if. Throws a ModelError if the scenario makes no sense for the fit. */
export function plan(basis: FittedSystem & { fit: Fit }, scenario: Scenario = {}, target?: Target): Plan {
  const { fit, periods } = basis;
  const outcome = evaluate(fit, scenario, { percentiles: true });
  const capacity = target ? capacityOf(fit, scenario, target) : null;
  const notes = [
    ...notesAbout('saturation', ...outcome.warnings.filter((text) => !basis.notes.some((note) => note.text === text))),
    ...basis.notes,
    ...notesAbout('fit', describeDistance(basis, outcome)),
    ...notesAbout(
      'aside',
      fit.stations
        ? undefined
        : 'A model file does not say how sure it is, so there are no intervals; predict from traces to get them.',
      unmet(capacity),
    ),
  ];
  return {
    ...outcome,
    intervals: intervalsOf(fit, scenario, outcome),
    capacity,
    upgrades: rankUpgrades(fit, scenario, target),
    envelope: envelopeOf(fit, scenario, periods),
    notes,
    warnings: notes.map(({ text }) => text),
  };
}

export function describeDistance({ seen, fit }: FittedSystem & { fit: Fit }, outcome: Outcome): string | undefined {
  const [measure, [, heaviest = Infinity] = []] = [measureOf(outcome), seen ?? undefined];
  const multiple = (outcome[measure] ?? 0) / heaviest;
  if (multiple < FAR || measure !== measureOf(evaluate(fit))) return undefined;
  return (
    `This load is ${multiple.toFixed(1)} times the heaviest seen: a limit that left no sign in the trace, such as a ` +
    'lock or memory, is in neither the prediction nor its intervals.'
  );
}

function unmet(capacity: Capacity | null): string | undefined {
  if (capacity?.most === 0) return 'The target cannot be met at any load: a request alone takes longer.';
  return capacity?.most === null && !capacity.interval ? 'No load that can be solved misses the target.' : undefined;
}
