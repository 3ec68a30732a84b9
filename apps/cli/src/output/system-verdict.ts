import type { FittedSystem } from '@kneepoint/planning';
import { answerOf, verdictFactsOf } from '@kneepoint/prediction';
import { describeVerdict, printable, type Finding, type VerdictFacts } from '@kneepoint/wording';

/** The verdict on a system as it is now, or the reason there is none. */
export function describeSystem(
  { fit, findings = [], notes }: FittedSystem,
  sourceFindings: readonly Finding[],
  facts: Pick<VerdictFacts, 'system' | 'secondsUntil'>,
): string[] {
  if (!fit) return [printable(`No verdict${facts.system ? ` for ${facts.system}` : ''}. ${notes[0]?.text ?? ''}`)];
  const answer = answerOf(fit, {}, [...findings, ...sourceFindings]);
  return describeVerdict({ ...verdictFactsOf(answer), ...facts, findings, sourceFindings });
}
