/** JMeter's XML results. Each sample's attributes are handed on as a row of its CSV. */
import { finding } from '@kneepoint/wording';
import { SAXParser } from 'sax';
import type { Format, ReaderOutput } from '../../format';
import type { ImportOptions } from '../../import-options';
import type { Table } from '../../tables/table';
import { LineReader, type LineHandler } from '../../text/line-reader';
import { TRANSACTION, openJmeterTable } from './table';

const COLUMNS = {
  ts: 'timestamp',
  t: 'elapsed',
  lb: 'label',
  rc: 'responsecode',
  rm: 'responsemessage',
  tn: 'threadname',
  dt: 'datatype',
  s: 'success',
  it: 'idletime',
  hn: 'hostname',
  na: 'allthreads',
  ng: 'grpthreads',
};

const SAMPLE_TAGS = ['httpSample', 'sample'];
const OPENS_SAMPLE = /^\s*<(?:httpSample|sample)\s/;

export const jmeterXml: Format = {
  yields: 'event',
  usesOrigin: true,
  recognisesLine: (line) => /^\s*(?:<\?[^>]*>\s*)*<testResults\b/.test(line),
  createReader: (output, options) => new LineReader(new XmlSamples(output, options), output),
};

class XmlSamples implements LineHandler {
  private parser = this.newParser();
  private opened: { table: Table; attributes: string[] } | undefined;
  /** For each sample still open, whether those inside it are requests of their own. */
  private readonly holdsRequests: boolean[] = [];
  private line = 0;
  private subResults = 0;
  private isIndented = false;
  private isEnded = false;

  constructor(
    private readonly output: ReaderOutput,
    private readonly options: ImportOptions,
  ) {}

  read(lines: string[], firstLine: number): void {
    lines.forEach((text, index) => {
      this.line = firstLine + index;
      // JMeter indents whatever is inside a sample, so damage to one need not swallow the rest.
      if (this.holdsRequests.length > 0 && text.startsWith('<') && OPENS_SAMPLE.test(text) && this.isIndented) {
        this.output.damaged('the sample above was never closed', this.line);
        this.holdsRequests.length = 0;
        this.parser = this.newParser();
      }
      this.isIndented ||= /^\s+</.test(text) && this.holdsRequests.length > 0;
      if (text.trim() !== '') this.isEnded = text.includes('</testResults>');
      this.parser.write(`${text}\n`);
    });
  }

  finish(): void {
    if (!this.isEnded && !this.output.isCutShort)
      this.output.cut('the results end without </testResults>, so the test may have been cut short', this.line);
  }

  rest(): ReturnType<NonNullable<Table['rest']>> {
    if (this.subResults > 0) this.output.report(finding('jmeter-sub-results', { count: this.subResults }));
    return this.opened?.table.rest?.() ?? [];
  }

  close(): void {
    this.opened?.table.close?.();
  }

  private newParser(): SAXParser {
    const parser = new SAXParser(true);
    // Saved responses hold characters that XML forbids. Damage that matters shows in a sample's own attributes.
    parser.onerror = () => parser.resume();
    parser.onopentag = ({ name, attributes }) => {
      if (SAMPLE_TAGS.includes(name)) this.openSample(attributes);
    };
    parser.onclosetag = (name) => {
      if (SAMPLE_TAGS.includes(name)) this.holdsRequests.pop();
    };
    return parser;
  }

  private openSample(values: Record<string, string>): void {
    const isRequest = this.holdsRequests.at(-1) ?? true;
    const isTransaction = values.rm === undefined ? values.dt === '' : TRANSACTION.test(values.rm);
    this.holdsRequests.push(isRequest && isTransaction);
    if (!isRequest) {
      this.subResults++;
      return;
    }
    if (!this.opened) {
      const saved = Object.entries(COLUMNS).filter(([name]) => name in values || name === 'ts' || name === 't');
      const names = saved.map(([, column]) => column);
      const table = openJmeterTable(names, ',', this.output, this.options, this.line);
      this.opened = { table, attributes: saved.map(([name]) => name) };
    }
    const { table, attributes } = this.opened;
    table.read(
      attributes.map((name) => values[name]?.trim() ?? ''),
      this.line,
    );
  }
}
