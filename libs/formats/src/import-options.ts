import type { SpanOptions, SpellingsBySystem } from '@kneepoint/spans';
import type { EventKind, TimeOptions } from '@kneepoint/trace';
import type { SpanGuess } from './spans/span-guess';

export interface ImportOptions extends SpanOptions, TimeOptions {
  /** Given to events that name no system. */
  system?: string | undefined;
  /** Shared by traces of one system that are read apart, so that a station has one name in them all. */
  spellings?: SpellingsBySystem | undefined;
  /** Lets spans be assembled as they are read. Reading then throws WrongGuess if it must start again. */
  spanGuess?: SpanGuess | undefined;
  /** In a scheduler trace, the names of the tasks that are users. */
  tasks?: RegExp | undefined;
  /** Count even the matching tasks that hardly take part. */
  allTasks?: boolean | undefined;
  /** The trace is still being made, so events are not held back to see what follows them. */
  isLive?: boolean | undefined;
  /** Conditions that a row of a table or a log must all meet, such as `type=request` or `path!~^/admin`. */
  where?: string | readonly string[] | undefined;
  /** An access log's format string, as nginx, Apache, HAProxy or Envoy is given it. */
  logFormat?: string | undefined;
  /** Which end of a request an access log's stamp is. */
  logStamps?: 'start' | 'end' | undefined;
  /** In CSV or JSON Lines, each field's column: its name, `#3` for the third, or `:text` for the same value in every row. */
  columns?: ReadonlyMap<string, string> | undefined;
  /** In CSV, the kind that each value of the kind column stands for, or else each station. */
  kinds?: ReadonlyMap<string, EventKind> | undefined;
  /** In CSV, the decimal mark. */
  decimal?: 'point' | 'comma' | undefined;
  /** The zone of the clock in a log, or a report of sar or vmstat, that names none: an offset, or such as `Europe/Berlin`. */
  zone?: string | undefined;
  /** The caller has a use for a table of loads, which has no events. */
  takesLoadTables?: boolean | undefined;
  /** Which end of a sample JMeter's timeStamp is. */
  jmeterStamps?: 'start' | 'end' | undefined;
}
