/** A file's lines differ only in their values, so the text between values is learnt once and then merely compared. */
import { TIME_FIELDS, splitUnit, type TimeOptions, type TimeUnit, type TraceEvent } from '@kneepoint/trace';
import { secondsOf, type ByteCursor } from '../../scanning/byte-cursor';
import { EventDraft, NAME_FIELDS } from '../../scanning/event-draft';
import { POINT, QUOTE, ZERO } from '../../text/ascii';
import type { LineScanner } from '../../text/line-reader';

const MOST_STEPS = 500;
const MOST_BRANCHES = 8;
const LONGEST_STEP = 100;

/** Whether a time's key names its unit. A line with both kinds is left to the general parser. */
const WITHOUT_UNIT = 1;
const WITH_UNIT = 2;

/** From the end of one value to the start of the next, or of the next line. */
const STEP = /^("?) *(?:\} *\r?\n|([{,]) *"([\w .-]+)" *: *(null|"|(?=\d)))/;

interface Step {
  text: Buffer;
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
    const { bytes, position } = cursor;
    const [text, closing, opening, key, value] =
      STEP.exec(bytes.toString('latin1', position, position + LONGEST_STEP)) ?? [];
    const isInText = ['name', 'quoted time', 'other text'].includes(previous?.then ?? '');
    if (!text || isInText !== (closing === '"') || (opening === '{') === Boolean(previous)) return undefined;
    const meaning = key === undefined ? ({ then: 'end', field: 0, unit: undefined } as const) : meaningOf(key, value);
    if (!meaning) return undefined;
    const { then, field, unit } = meaning;
    const times = unit ? { ...this.times, timeUnit: unit } : this.times;
    const namingOfTime = unit ? WITH_UNIT : WITHOUT_UNIT;
    const naming = then.endsWith('time') ? namingOfTime : 0;
    const step = {
      text: Buffer.from(text, 'latin1'),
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
    cursor.position += text.length;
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
  if (name < 0 && time < 0 && [...NAME_FIELDS, ...TIME_FIELDS, 'sampling', 'failed', 'runsOn'].includes(stem))
    return undefined;
  if (value === 'null')
    return { then: name >= 0 ? 'no name' : time >= 0 ? 'no time' : 'nothing', field: Math.max(name, time) };
  if (name >= 0) return { then: value === '"' ? 'name' : 'numeric name', field: name };
  if (time >= 0) return { then: value === '"' ? 'quoted time' : 'time', field: time, unit };
  return { then: value === '"' ? 'other text' : 'other number', field: 0 };
}

function follow(likeliest: Step | undefined, cursor: ByteCursor): Step | undefined {
  const { bytes, position } = cursor;
  for (let step = likeliest; step !== undefined; step = step.otherwise) {
    const { text } = step;
    const { length } = text;
    let matched = 0;
    while (matched < length && text[matched] === bytes[position + matched]) matched++;
    if (matched < length) continue;
    // A step into a number is also how one into text or null begins.
    if (step.isBeforeNumber && !isDigit(bytes[position + length])) continue;
    cursor.position = position + length;
    return step;
  }
  return undefined;
}

function isDigit(byte = 0): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
