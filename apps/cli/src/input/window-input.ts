import { displayName, type Digest } from '@kneepoint/formats';
import { overrideSampling } from '@kneepoint/spans';
import { InputError, TimeOrigin, withPrefix, type TraceEvent } from '@kneepoint/trace';
import { Windower, shiftSummary, skippedFindings, type WindowOptions, type WindowSummary } from '@kneepoint/windows';
import { isDoubt, quote, warningOf } from '@kneepoint/wording';
import { warn } from '../output/terminal';
import { IMPORT_SETTINGS, WINDOW_SETTINGS, windowOptions, type Settings } from '../settings/catalogue';
import { eventsOfTopic, summariesOfTopic, type TopicRange } from './topic-input';
import { TraceInput } from './trace-input';
import { WholeTraces } from './whole-traces';

export const INPUT_SETTINGS = [...WINDOW_SETTINGS, ...IMPORT_SETTINGS] as const;

export type Source = readonly string[] | (TopicRange & { topic: 'events' | 'windows' });

/** Turns windows into results, which must be plain data. `isLast` marks those that the input's end closed. */
export type WindowDigest<Result> = (summaries: WindowSummary[], isLast: boolean) => Result[];

/** The windows of some files or of a topic, with an account of what had to be skipped. */
export class WindowInput {
  private readonly trace: TraceInput;
  private readonly origin: TimeOrigin;
  private readonly options: Partial<WindowOptions>;
  /** For errors: windows know that a limit was passed, but not by which file. */
  private readonly place: string;
  private windower: Windower;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings<(typeof INPUT_SETTINGS)[number]>,
    options: Partial<WindowOptions> = {},
  ) {
    this.options = { ...windowOptions(settings), ...options };
    this.windower = new Windower(this.options);
    this.place = `${'topic' in source ? `${source.prefix}.${source.topic}` : source.map(displayName).join(', ')}:`;
    this.origin = new TimeOrigin(this.options.length === 'all' ? undefined : this.options.length);
    this.trace = new TraceInput('topic' in source ? [] : source, { ...settings, origin: this.origin });
  }

  /** What reading found. It is complete only with the last windows. */
  get notes(): readonly string[] {
    return this.trace.log.findings.map(warningOf);
  }

  /** The error to end with, if too much was skipped. */
  get loss(): InputError | undefined {
    return this.trace.excessiveLoss(this.windower.skipped.late + this.windower.skipped.wild);
  }

  /** What every verdict must say. */
  get caution(): string | undefined {
    if (this.loss) return 'Too much of the trace was skipped for this to be trusted.';
    return this.trace.log.findings.some(isDoubt)
      ? 'Caution: the trace has gaps, which may make this wrong.'
      : undefined;
  }

  windows(): AsyncGenerator<WindowSummary[]> {
    return this.digested(() => (summaries) => summaries);
  }

  /** What is made of the windows. `begin` is called again, and must start afresh, if the events turn out to need sorting. */
  async *digested<Result>(begin: () => WindowDigest<Result>): AsyncGenerator<Result[]> {
    const { source, settings } = this;
    const unseenStations = new Set(settings.servers?.keys());
    let own: WindowDigest<Result> = () => [];
    const digest: WindowDigest<Result> = (summaries, isLast) => {
      for (const { stations } of summaries) for (const { name } of stations) unseenStations.delete(name);
      const { seconds } = this.origin;
      if (seconds) for (const summary of summaries) shiftSummary(summary, seconds);
      return summaries.length > 0 ? own(summaries, isLast) : [];
    };
    const restart = (): Digest<Result> => {
      this.windower = new Windower(this.options);
      own = begin();
      return (events) => digest(this.add(events), false);
    };

    if ('topic' in source) {
      const digestEvents = restart();
      if (source.topic === 'windows') yield digest(await this.stored(source), false);
      else for await (const events of eventsOfTopic(source, this.trace.log)) yield digestEvents(events);
    } else yield* this.trace.digested(restart);
    this.countMalformed();
    yield digest(
      withPrefix(this.place, () => this.windower.finish()),
      true,
    );

    for (const sentence of skippedFindings(this.windower.skipped).map(warningOf))
      warn(`In the whole trace: ${sentence}`);
    for (const name of unseenStations) warn(`--servers names ${quote(name)}, which is not a station in the trace.`);
  }

  private async stored(range: TopicRange): Promise<WindowSummary[]> {
    const { sampling, servers, window } = this.settings;
    if (sampling !== undefined)
      throw new InputError('--sampling cannot change windows already summarised; replay the events');
    const summaries = await summariesOfTopic(range, servers, this.trace.log);
    return window === 'all' ? new WholeTraces().add(summaries).merged : summaries;
  }

  private add(events: TraceEvent[]): WindowSummary[] {
    const summaries = withPrefix(this.place, () => this.windower.add(overrideSampling(events, this.settings.sampling)));
    if (events.length > 0) this.countMalformed();
    return summaries;
  }

  private countMalformed(): void {
    while (this.windower.skipped.malformed < this.trace.log.malformed) this.windower.countMalformed();
  }
}
