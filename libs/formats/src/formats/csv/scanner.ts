import { TIME_FIELDS, type TimeOptions, type TraceEvent } from '@kneepoint/trace';
import type { ImportOptions } from '../../import-options';
import { secondsOf, type ByteCursor } from '../../scanning/byte-cursor';
import { EventDraft, NAME_FIELDS } from '../../scanning/event-draft';
import { COLUMN_FIELDS, type Layout } from '../../tables/columns';
import type { NumberSpelling } from '../../tables/numbers';
import { CARRIAGE_RETURN, COMMA, HYPHEN, LINE_FEED, POINT, QUOTE, SPACE } from '../../text/ascii';
import type { LineScanner } from '../../text/line-reader';

const NO_MARK = -1;
const SCANNED_FIELDS = [...NAME_FIELDS, ...TIME_FIELDS];

interface Column {
  /** Its place among the names or the times; -1 for both if it is not read. */
  name: number;
  time: number;
  times: TimeOptions;
}

/** Rows of one line, in which each field of an event has a column of its own. */
export class CsvScanner implements LineScanner {
  private readonly columns: Column[];
  private readonly draft: EventDraft;
  private readonly delimiter: number;

  static suits(layout: Layout, options: ImportOptions): boolean {
    const named = TIME_FIELDS.filter((field) => layout[field]).map((field) =>
      Boolean(layout[field]?.unit ?? options.timeUnit),
    );
    const isPlain = Object.values(layout).every(({ constant }) => constant === undefined) && new Set(named).size === 1;
    const columns = Object.values(layout).map(({ column }) => column);
    const needsMore = COLUMN_FIELDS.some((field) => layout[field] && !SCANNED_FIELDS.includes(field));
    return isPlain && new Set(columns).size === columns.length && !needsMore && !options.kinds;
  }

  constructor(
    layout: Layout,
    width: number,
    private readonly numbers: NumberSpelling,
    private readonly options: ImportOptions,
  ) {
    const { timeUnit, dateOrder, origin } = options;
    this.draft = new EventDraft(options.system);
    this.delimiter = numbers.delimiter.charCodeAt(0);
    this.columns = Array.from({ length: width }, (_, index) => {
      const [field = '', source] = Object.entries(layout).find(([, { column }]) => column === index) ?? [];
      const times = { timeUnit: source?.unit ?? timeUnit, dateOrder, origin };
      return { name: NAME_FIELDS.indexOf(field), time: TIME_FIELDS.findIndex((each) => each === field), times };
    });
  }

  scan(cursor: ByteCursor): TraceEvent | undefined {
    const { draft, delimiter } = this;
    const origin = this.options.origin ? this.options.origin.seconds : 0;
    if (origin === undefined) return undefined;
    const mark = this.numbers.mark === 'point' ? POINT : this.numbers.mark === 'comma' ? COMMA : NO_MARK;
    draft.clear();
    let isFirst = true;
    for (const { name, time, times } of this.columns) {
      if (!isFirst && !cursor.accept(delimiter)) return undefined;
      isFirst = false;
      while (cursor.accept(SPACE));
      const isQuoted = cursor.accept(QUOTE);
      const stop = isQuoted ? QUOTE : delimiter;
      const next = cursor.bytes[cursor.position] ?? 0;
      if (name >= 0) {
        if (!draft.setName(name, cursor.name(stop))) return undefined;
      } else if (time < 0) cursor.skip(stop);
      else if (next !== stop && next >= SPACE) {
        const isDate = cursor.bytes[cursor.position + 4] === HYPHEN && cursor.bytes[cursor.position + 7] === HYPHEN;
        const seconds = isDate
          ? secondsOf(cursor.text(stop), times)
          : cursor.time(mark === stop ? NO_MARK : mark, times, origin);
        if (!draft.setTime(time, seconds)) return undefined;
      }
      if (isQuoted && !cursor.accept(QUOTE)) return undefined;
    }
    cursor.accept(CARRIAGE_RETURN);
    return cursor.accept(LINE_FEED) ? draft.toEvent() : undefined;
  }
}
