import type { FittedSystem } from '@kneepoint/planning';
import { evaluate, intervalsOf, verdictFactsOf } from '@kneepoint/prediction';
import { cautionFrom, describeVerdict, printable, type Finding, type VerdictFacts } from '@kneepoint/wording';

/** The verdict on a system as it is now, or the reason there is none. */
export function describeSystem(
  { fit, findings = [], notes }: FittedSystem,
  sourceFindings: readonly Finding[],
  facts: Pick<VerdictFacts, 'system' | 'secondsUntil'>,
): string[] {
  if (!fit) return [printable(`No verdict${facts.system ? ` for ${facts.system}` : ''}. ${notes[0]?.text ?? ''}`)];
  const now = evaluate(fit);
  return describeVerdict({
    ...verdictFactsOf({ ...now, intervals: intervalsOf(fit, {}, now) }),
    ...facts,
    caution: cautionFrom(findings, sourceFindings),
  });
}
