/** What `predict` says of several systems by default: the fullest first, a row each. */
import {
  RANKS,
  counted,
  describeAnswer,
  formatEstimatedTime,
  formatLimit,
  formatSpan,
  inFile,
  shortened,
  type AnswerLine,
} from '@kneepoint/wording';
import { answerFactsOf, besidesRemarks, type Answered, type Question } from './answer-screen';
import { fullestFirst, rankingColumns } from './fleet-report';
import type { Block } from './screen';
import { Table, type Column } from './table';

const SYSTEMS_SHOWN = 8;
const LONGEST_CELL = 18;
const UNSURE_MARKS = 'With low confidence, + marks the least that a limit could be, and ? a guess at the bottleneck.';

function formatResponse({ answer: { responseTime, intervals } }: Answered): string {
  return responseTime === null ? 'overload' : formatEstimatedTime(responseTime, intervals.responseTime);
}

function formatTarget({ answer: { capacity, saturation } }: Answered): string {
  if (!capacity) return '-';
  const { most, measure, interval } = capacity;
  const isUnsure = interval !== null && (most === null || saturation.confidence === 'low');
  const load = isUnsure ? interval[0] : most;
  return load === null ? '-' : formatLimit(load, measure, interval) + (isUnsure ? '+' : '');
}

/** The peaks' date is shown whatever the horizon. */
function secondsLeft({ subject: { secondsUntil, fitted } }: Answered): number | undefined {
  return secondsUntil ?? fitted.foresight?.outlook.cycle?.reaches?.seconds;
}

function formatDate(answered: Answered): string {
  const seconds = secondsLeft(answered);
  return seconds ? formatSpan(seconds) : '-';
}

/** What was asked for takes the place of the interval, so that a row still fits. */
function columnsFor(shown: readonly Answered[], { changes }: Question): Column<Answered>[] {
  const hasTarget = shown.some(({ answer }) => answer.capacity);
  const hasDate = !changes && shown.some(secondsLeft);
  const asked: Column<Answered>[] = [
    ...(hasTarget ? [{ heading: 'in target', cell: formatTarget }] : []),
    ...(changes ? [{ heading: 'response', cell: formatResponse }] : []),
    ...(hasDate ? [{ heading: 'when', cell: formatDate }] : []),
  ];
  return rankingColumns(asked).map((column) => ({
    ...column,
    cell: (row) => shortened(column.cell(row), LONGEST_CELL),
  }));
}

export function describeFleet(systems: readonly Answered[], question: Question): (AnswerLine | Block)[] {
  const ranked = fullestFirst(systems);
  const [fullest] = ranked;
  if (!fullest) return [];
  const { system } = fullest.subject;
  // A finding about a station means little without its system.
  const findings = ranked.flatMap(({ subject, answer }) =>
    besidesRemarks(answer.findings, question).map((each) => inFile(each, subject.system)),
  );
  const ofOthers = ranked
    .slice(1)
    .flatMap(({ subject }) => subject.sourceFindings.filter(({ parameters }) => parameters.ofSystem !== undefined));
  const lines = describeAnswer({
    ...answerFactsOf(fullest, question),
    system,
    findings: [...question.remarks, ...findings, ...ofOthers],
  });
  const about = (line: AnswerLine): AnswerLine => ({ ...line, text: `${shortened(system)}: ${line.text}` });
  const shown = ranked.slice(0, SYSTEMS_SHOWN);
  const rest = ranked.length - shown.length;
  const rows = [
    'Least headroom first:',
    ...new Table(columnsFor(shown, question)).render(shown),
    ...(rest > 0 ? [`and ${counted(rest, 'more system')}, with more headroom.`] : []),
    ...(shown.some(({ answer }) => answer.saturation.confidence === 'low') ? [UNSURE_MARKS] : []),
    '',
  ];
  const body = lines.slice(1, -1);
  return [
    ...lines.slice(0, 1),
    { rows, rank: RANKS.answer },
    ...body.filter(({ rank }) => rank === RANKS.asked || rank === RANKS.advice).map(about),
    ...body.filter(({ remedy }) => remedy !== undefined),
    ...lines.slice(-1),
  ];
}
