import type { Fit, ObservedLoad } from '@kneepoint/estimation';
import { answerOf, evaluate, measureOf, type Answer, type Outcome, type Scenario } from '@kneepoint/prediction';
import { FAR_BEYOND_SEEN } from '@kneepoint/priors';
import { finding, newFindings, notesOf, type Finding, type Note } from '@kneepoint/wording';
import { capacityFindings, capacityOf, type Capacity } from './capacity';
import { envelopeOf, type Envelope } from './envelope';
import type { FittedSystem } from './fitted-system';
import type { Target } from './target';
import { rankUpgrades, type Upgrade } from './upgrades';

export interface Plan extends Answer {
  /** At the load in the input that is nearest to this one. Null for a model file. */
  observed: ObservedLoad | null;
  capacity: Capacity | null;
  upgrades: Upgrade[];
  envelope: Envelope | null;
  /** The warnings, each with what it is about. */
  notes: Note[];
}

/** Answers a what-if. Throws a ModelError if the scenario makes no sense for the fit. */
export function plan(system: FittedSystem & { fit: Fit }, scenario: Scenario = {}, target?: Target): Plan {
  const { fit, periods, findings: known = [] } = system;
  const outcome = answerOf(fit, scenario, known, { percentiles: true });
  const capacity = target ? capacityOf(fit, scenario, target) : null;
  const ofScenario = newFindings(outcome.findings, known);
  const ofPlan = [
    distanceFromSeen(system, outcome),
    fit.stations ? undefined : finding('no-intervals', {}),
    ...(capacity ? capacityFindings(capacity) : []),
  ].filter((each) => each !== undefined);
  const notes = [...notesOf(ofScenario), ...system.notes, ...notesOf(ofPlan)];
  return {
    ...outcome,
    observed: nearestObserved(fit, outcome),
    capacity,
    upgrades: rankUpgrades(fit, scenario, target),
    envelope: envelopeOf(fit, scenario, periods),
    notes,
    findings: [...ofScenario, ...known, ...ofPlan],
    warnings: notes.map(({ text }) => text),
  };
}

export function distanceFromSeen({ seen, fit }: FittedSystem & { fit: Fit }, outcome: Outcome): Finding | undefined {
  if (!seen) return undefined;
  const [, heaviest] = seen;
  const measure = measureOf(outcome);
  const multiple = (outcome[measure] ?? 0) / heaviest;
  if (multiple < FAR_BEYOND_SEEN || measure !== measureOf(evaluate(fit))) return undefined;
  return finding('far-beyond-seen', { multiple });
}

function nearestObserved(fit: Fit, outcome: Outcome): ObservedLoad | null {
  const observed = (fit.observed ?? []).filter(({ hasStalled }) => !hasStalled);
  const measure = measureOf(outcome);
  const distance = ({ load }: ObservedLoad): number => Math.abs(load - (outcome[measure] ?? 0));
  const alike = observed.filter((each) => each.measure === measure);
  return (alike.length > 0 ? alike : observed).toSorted((left, right) => distance(left) - distance(right))[0] ?? null;
}
