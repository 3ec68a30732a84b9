import { couldChangeAnswer, isDoubt, plainWordsOf, undermines, type Finding } from '../findings/finding';
import { counted, shortened } from '../phrases';
import { RANKS, type AnswerLine } from './facts';

function rankOf(each: Finding): AnswerLine['rank'] {
  if (undermines(each)) return RANKS.grave;
  return isDoubt(each) ? RANKS.doubt : RANKS.aside;
}

export function lineOf(each: Finding, others = 0): AnswerLine {
  const { message, remedy } = plainWordsOf(each);
  const { file, ofSystem } = each.parameters;
  const name = ofSystem ?? file?.replace(/^.*\//, '');
  const place = name === undefined ? '' : `${shortened(name)}: `;
  const more = others > 0 ? ` (${counted(others, 'more is', 'more are')} like it.)` : '';
  return { label: isDoubt(each) ? 'Caution' : 'Note', text: place + message + more, remedy, rank: rankOf(each) };
}

/** One line for each kind of finding that could change the answer, the gravest first. `told` has a line already. */
export function describeDoubts(findings: readonly Finding[], told?: Finding): AnswerLine[] {
  const shown = findings.filter(couldChangeAnswer).toSorted((left, right) => rankOf(left) - rankOf(right));
  const firsts = shown.filter((each, index) => shown.findIndex(({ code }) => code === each.code) === index);
  return firsts.filter(({ code }) => code !== told?.code).map((each) => lineOf(each, countAlike(each, shown)));
}

/** The others of its kind, such as the same doubt about other stations. */
export function countAlike({ code }: Finding, findings: readonly Finding[]): number {
  const alike = findings.filter((each) => each.code === code);
  return new Set(alike.map(({ message, parameters }) => `${parameters.file ?? ''} ${message}`)).size - 1;
}
