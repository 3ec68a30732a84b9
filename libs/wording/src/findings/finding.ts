/**
 * A finding is data: a code, a severity and parameters. Other libraries raise findings and decide by their codes, and
 * only this one turns them into words.
 */
import { FINDINGS } from './catalogue';
import type { FindingDefinition, Severity, Topic } from './definition';

export type FindingCode = keyof typeof FINDINGS;

/** Any finding may name the file in which it was found, and its message then begins with that. */
export type ParametersOf<Code extends FindingCode> = (Parameters<(typeof FINDINGS)[Code]['word']> extends [infer Own]
  ? Own
  : unknown) & { file?: string };

export interface Finding {
  code: FindingCode;
  severity: Severity;
  message: string;
  remedy: string;
  parameters: { file?: string; ofSystem?: string; [name: string]: unknown };
}

/** What every result carries. */
export interface Reported {
  findings: Finding[];
  /** One line for each finding. */
  warnings: string[];
}

/** A warning, with the figure that it casts doubt on. */
export interface Note {
  about: Topic;
  text: string;
}

function definitionOf(code: FindingCode): FindingDefinition<unknown> {
  return FINDINGS[code];
}

/**
 * `severity` is for a finding whose weight depends on how much was found.
 *
 * @example finding('few-interactions', { count: 31 }).message // "Only 31 interactions, so the figures are rough."
 */
export function finding<Code extends FindingCode>(
  code: Code,
  parameters: ParametersOf<Code>,
  severity?: Severity,
): Finding {
  return worded(code, parameters, severity ?? definitionOf(code).severity);
}

function worded(code: FindingCode, parameters: Finding['parameters'], severity: Severity): Finding {
  const { message, remedy } = definitionOf(code).word(parameters);
  return { code, severity, message: placeOf(parameters) + message, remedy, parameters };
}

function placeOf({ file, ofSystem }: Finding['parameters']): string {
  return (file === undefined ? '' : `${file}: `) + (ofSystem === undefined ? '' : `system ${ofSystem}: `);
}

/** The same finding, of a file by this name. */
export function inFile({ code, parameters, severity }: Finding, file: string): Finding {
  return worded(code, { ...parameters, file }, severity);
}

/** The same finding, of one system among those that were read together. */
export function inSystem({ code, parameters, severity }: Finding, system: string): Finding {
  return worded(code, { ...parameters, ofSystem: system }, severity);
}

export function isSameFinding(left: Finding, right: Finding): boolean {
  return left.code === right.code && JSON.stringify(left.parameters) === JSON.stringify(right.parameters);
}

export function newFindings(findings: readonly Finding[], known: readonly Finding[]): Finding[] {
  return findings.filter((each) => !known.some((other) => isSameFinding(each, other)));
}

/** The first of each. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  return findings.filter((each, index) => findings.findIndex((other) => isSameFinding(each, other)) === index);
}

export function topicOf({ code, severity }: Finding): Topic {
  return severity === 'info' ? 'aside' : (definitionOf(code).about ?? 'data');
}

export function isDoubt({ severity }: Finding): boolean {
  return severity !== 'info';
}

/** Whether it leaves no more than medium confidence. */
export function lowersConfidence(each: Finding): boolean {
  return isDoubt(each) && topicOf(each) !== 'load' && each.parameters.isSlight !== true;
}

/** Whether it leaves no more than low confidence. */
export function undermines({ severity }: Finding): boolean {
  return severity === 'error';
}

export function briefOf({ code, parameters }: Finding): string {
  return definitionOf(code).word(parameters).brief;
}

/** Whether it belongs beside an answer. */
export function couldChangeAnswer(each: Finding): boolean {
  return isDoubt(each) || definitionOf(each.code).weight === 'telling';
}

export function isRoutine(each: Finding): boolean {
  return !isDoubt(each) && definitionOf(each.code).weight === 'routine';
}

/** The message and the remedy for a person, without the file's name. */
export function plainWordsOf({ code, parameters }: Finding): { message: string; remedy: string } {
  const { message, remedy, plain } = definitionOf(code).word(parameters);
  return { message, remedy, ...plain };
}

/** Both in one, with the file's name. */
export function explanationOf(each: Finding): string {
  const { message, remedy } = plainWordsOf(each);
  return `${placeOf(each.parameters)}${message} ${remedy}`;
}

export function warningOf({ code, message, remedy }: Finding): string {
  const { remedyAs } = definitionOf(code);
  if (remedyAs === undefined) return message;
  if (remedyAs === 'sentence') return `${message} ${remedy}`;
  return `${message.slice(0, -1)}; ${remedy.charAt(0).toLowerCase()}${remedy.slice(1)}`;
}

export function reported(findings: Finding[]): Reported {
  return { findings, warnings: findings.map(warningOf) };
}

export function notesOf(findings: readonly Finding[]): Note[] {
  return findings.map((each) => ({ about: topicOf(each), text: warningOf(each) }));
}
