/** A file's lines differ only in their values, so the text between values is learnt once and then merely compared. */
import { TIME_FIELDS, splitUnit, type TimeOptions, type TimeUnit, type TraceEvent } from '@kneepoint/trace';
import { secondsOf, type ByteCursor } from '../../scanning/byte-cursor';
import { EventDraft, NAME_FIELDS } from '../../scanning/event-draft';
import { POINT, QUOTE, isDigit } from '../../text/ascii';
import type { LineScanner } from '../../text/line-reader';

const MOST_STEPS = 500;
const MOST_BRANCHES = 8;
const LONGEST_STEP = 100;

/** In small letters, as `splitUnit` gives a key. A line that has one in a form not scanned is left to the general parser. */
const FIELDS_OF_AN_EVENT = new Set<string>([
  ...NAME_FIELDS,
  ...TIME_FIELDS,
  'sampling',
  'failed',
  'runson',
  'endsjob',
  'spancount',
]);

/** Whether a time's key names its unit. A line with both kinds is left to the general parser. */
const WITHOUT_UNIT = 1;
const WITH_UNIT = 2;

/** From the end of one value to the start of the next, or of the next line. */
const STEP = /^("?) *(?:\} *\r?\n|([{,]) *"([\w .-]+)" *: *(null|"|(?=\d)))/;

interface Step {
  /** Its bytes as words, of which the last may overlap the others. ASCII never makes a double that is NaN or 0. */
  head: number;
  middle: number[];
  tail: number;
  length: number;
  then:
    | 'name'
    | 'numeric name'
    | 'time'
    | 'quoted time'
    | 'other text'
    | 'other number'
    | 'no name'
    | 'no time'
    | 'nothing'
    | 'end';
  field: number;
  isBeforeNumber: boolean;
  times: TimeOptions;
  /** One of the two flags for a time, and 0 for the rest. */
  naming: number;
  /** The first of the steps seen after this one, and the next of those seen in its place. */
  next: Step | undefined;
  otherwise: Step | undefined;
}

export class JsonScanner implements LineScanner {
  private first: Step | undefined;
  private readonly draft: EventDraft;
  private steps = 0;

  constructor(
    system: string | undefined,
    private readonly times: TimeOptions,
  ) {
    this.draft = new EventDraft(system);
  }

  scan(cursor: ByteCursor): TraceEvent | undefined {
    const { draft, times } = this;
    const origin = times.origin ? times.origin.seconds : 0;
    if (origin === undefined) return undefined;
    draft.clear();
    let naming = 0;
    for (let previous: Step | undefined; ;) {
      const step: Step | undefined =
        follow(previous ? previous.next : this.first, cursor) ?? this.learn(previous, cursor);
      if (!step) return undefined;
      const { then, field } = step;
      naming |= step.naming;
      if (naming === (WITH_UNIT | WITHOUT_UNIT)) return undefined;
      if (then === 'name') {
        if (!draft.setName(field, cursor.name(QUOTE))) return undefined;
      } else if (then === 'time') {
        if (!draft.setTime(field, cursor.time(POINT, step.times, origin))) return undefined;
      } else if (then === 'end') return draft.toEvent();
      else if (!this.readRare(step, cursor)) return undefined;
      previous = step;
    }
  }

  private readRare({ then, field, times }: Step, cursor: ByteCursor): boolean {
    if (then === 'numeric name') return this.draft.setName(field, cursor.wholeNumber());
    if (then === 'quoted time') return this.draft.setTime(field, secondsOf(cursor.text(QUOTE), times));
    // If a key comes twice, the last stands.
    if (then === 'no name') this.draft.setName(field, undefined);
    if (then === 'no time') this.draft.setTime(field, NaN);
    if (then === 'other text') cursor.skip(QUOTE);
    return then !== 'other number' || !Number.isNaN(cursor.time(POINT, {}, 0));
  }

  private learn(previous: Step | undefined, cursor: ByteCursor): Step | undefined {
    const siblings: Step[] = [];
    for (let step = previous ? previous.next : this.first; step; step = step.otherwise) siblings.push(step);
    if (this.steps >= MOST_STEPS || siblings.length >= MOST_BRANCHES) return undefined;
    const { bytes, view, position } = cursor;
    const [text, closing, opening, key, value] =
      STEP.exec(bytes.toString('latin1', position, position + LONGEST_STEP)) ?? [];
    const isInText = ['name', 'quoted time', 'other text'].includes(previous?.then ?? '');
    if (!text || isInText !== (closing === '"') || (opening === '{') === Boolean(previous)) return undefined;
    const meaning = key === undefined ? ({ then: 'end', field: 0, unit: undefined } as const) : meaningOf(key, value);
    if (!meaning) return undefined;
    const { length } = text;
    const head = wordAt(view, position, length);
    const middle = Array.from({ length: Math.max(0, (length - 9) >> 3) }, (_, index) =>
      view.getFloat64(position + 8 * (index + 1), true),
    );
    const tail = wordAt(view, position + length - sizeOfWord(length), length);
    const { then, field, unit } = meaning;
    const times = unit ? { ...this.times, timeUnit: unit } : this.times;
    const namingOfTime = unit ? WITH_UNIT : WITHOUT_UNIT;
    const naming = then.endsWith('time') ? namingOfTime : 0;
    const step = {
      head,
      middle,
      tail,
      length,
      then,
      field,
      isBeforeNumber: value === '',
      times,
      naming,
      next: undefined,
      otherwise: undefined,
    };
    this.steps++;
    const elder = siblings.at(-1);
    if (elder) elder.otherwise = step;
    else if (previous) previous.next = step;
    else this.first = step;
    cursor.position += length;
    return step;
  }
}

function meaningOf(
  key: string,
  value: string | undefined,
): (Pick<Step, 'then' | 'field'> & { unit?: TimeUnit | undefined }) | undefined {
  const { name: stem, unit } = splitUnit(key);
  const time = TIME_FIELDS.findIndex((field) => field === (unit && value !== 'null' ? stem : key));
  const name = NAME_FIELDS.indexOf(key);
  if (name < 0 && time < 0 && FIELDS_OF_AN_EVENT.has(stem)) return undefined;
  if (value === 'null')
    return { then: name >= 0 ? 'no name' : time >= 0 ? 'no time' : 'nothing', field: Math.max(name, time) };
  if (name >= 0) return { then: value === '"' ? 'name' : 'numeric name', field: name };
  if (time >= 0) return { then: value === '"' ? 'quoted time' : 'time', field: time, unit };
  return { then: value === '"' ? 'other text' : 'other number', field: 0 };
}

function follow(likeliest: Step | undefined, cursor: ByteCursor): Step | undefined {
  const { view, position } = cursor;
  for (let step = likeliest; step !== undefined; step = step.otherwise) {
    const { length } = step;
    const end = position + length;
    if (end > cursor.length) continue;
    // Written out, since choosing the size of each word in turn is measurably slower.
    if (length >= 8) {
      if (view.getFloat64(position, true) !== step.head || view.getFloat64(end - 8, true) !== step.tail) continue;
      if (length > 16 && !hasMiddle(step, view, position)) continue;
    } else if (
      shortWordAt(view, position, length) !== step.head ||
      shortWordAt(view, end - sizeOfWord(length), length) !== step.tail
    )
      continue;
    // A step into a number is also how one into text or null begins.
    if (step.isBeforeNumber && !isDigit(cursor.bytes[end])) continue;
    cursor.position = end;
    return step;
  }
  return undefined;
}

function hasMiddle({ middle }: Step, view: DataView, position: number): boolean {
  return middle.every((word, index) => view.getFloat64(position + 8 * (index + 1), true) === word);
}

function sizeOfWord(stepLength: number): number {
  return stepLength >= 8 ? 8 : stepLength >= 4 ? 4 : 2;
}

function wordAt(view: DataView, position: number, stepLength: number): number {
  return stepLength >= 8 ? view.getFloat64(position, true) : shortWordAt(view, position, stepLength);
}

function shortWordAt(view: DataView, position: number, stepLength: number): number {
  return stepLength >= 4 ? view.getInt32(position, true) : view.getUint16(position, true);
}
