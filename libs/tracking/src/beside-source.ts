import type { FittedSystem } from '@kneepoint/planning';
import { notesOf, saidOnce, type Finding } from '@kneepoint/wording';

/** A system's fit, and those of its source's findings that concern it, with nothing in both. */
export function besideSource<Fitted extends FittedSystem>(
  system: string,
  fitted: Fitted,
  sourceFindings: readonly Finding[],
): { fitted: Fitted; ofSource: Finding[] } {
  const { findings = [] } = fitted;
  const { own, ofSource } = saidOnce(system, findings, sourceFindings);
  if (own.length === findings.length) return { fitted, ofSource };
  return { fitted: { ...fitted, findings: own, notes: notesOf(own) }, ofSource };
}
