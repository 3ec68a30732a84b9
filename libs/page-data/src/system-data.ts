import { levelOf, missesUsers } from '@kneepoint/estimation';
import type { Source, WindowOutput } from '@kneepoint/pipeline';
import {
  answerOf,
  limitOf,
  measureOf,
  safeLimitOf,
  shareOfLimit,
  withFindings,
  type Answer,
} from '@kneepoint/prediction';
import { besideSource, fitSystem, pooled, type SystemState, type TrackingOptions } from '@kneepoint/tracking';
import { cautionAbout, inFile, isDoubt, warningOf, type Finding } from '@kneepoint/wording';
import { Archive } from './archive';
import { rowOf, type Row } from './row';
import type { Range, Standing, View } from './view';

/** One file, or one stream, that feeds the page. */
export type Feed = Pick<Source, 'findings' | 'loadTables'>;

/** All that the page can show of one system. */
export class SystemData {
  readonly archive = new Archive();
  readonly rows: Row[] = [];
  private readonly feeds = new Map<Feed, { state: SystemState; offset: number }>();
  private revision = 0;
  private cached: View | undefined;
  private answer: Answer | null = null;

  constructor(
    readonly system: string,
    private readonly options: TrackingOptions,
  ) {}

  add(feed: Feed, { summary, result, state }: WindowOutput): void {
    const last = this.rows.at(-1);
    // Each file is a load of its own, and its clock may start where another's did.
    const offset = this.feeds.get(feed)?.offset ?? Math.max(0, (last?.end ?? -Infinity) - summary.start);
    this.feeds.set(feed, { state, offset });
    const row = { ...rowOf(result, offset, ++this.revision), isPartial: result.users !== null && missesUsers(summary) };
    while ((this.rows.at(-1)?.end ?? -Infinity) >= row.end) this.rows.pop();
    this.rows.push(row);
    this.archive.add(row.end, summary);
    this.cached = undefined;
    this.answer = null;
  }

  dropOldest(): void {
    this.rows.splice(0, this.archive.dropOldest());
  }

  get latest(): View {
    return this.besideFeeds().view;
  }

  /** A feed's findings may come after its last window, so they are not cached with it. */
  private besideFeeds(): { view: View; findings: Finding[] } {
    this.cached ??= this.viewOfLatest();
    const ofFeeds = [...this.feeds.keys()].flatMap((feed) => feed.findings);
    const { fitted: basis, ofSource } = besideSource(this.system, this.cached.basis, ofFeeds);
    const view = basis === this.cached.basis ? this.cached : { ...this.cached, basis };
    return { view, findings: ofSource.map(withoutFolders) };
  }

  private viewOfLatest(): View {
    const states = [...this.feeds.values()].map(({ state }) => state);
    const { overall, current, traits, fitError, ...basis } = fitSystem(states, this.options);
    const { start, end, interactions } = overall.result;
    const loadStarts = states.flatMap(({ history }) => history.loads.map(({ pool }) => pooled(pool).start));
    return {
      basis,
      result: current.result,
      extent: { start, end, interactions },
      fitError,
      // The peaks' date is shown whatever the horizon.
      secondsUntil: basis.foresight.secondsUntil ?? basis.foresight.outlook.cycle?.reaches?.seconds ?? null,
      traits,
      traitsSince: Math.min(...loadStarts),
    };
  }

  view(range?: Range): View | undefined {
    return range ? this.archive.view(range, this.latest, this.options) : this.latest;
  }

  get standing(): Standing {
    const { view, findings } = this.besideFeeds();
    const { basis, result, secondsUntil } = view;
    // The list is asked for at every change, and an answer takes dozens of solutions.
    this.answer ??= basis.fit && answerOf(basis.fit, {}, basis.findings);
    const now = this.answer && withFindings(this.answer, findings);
    return {
      system: this.system,
      revision: this.revision,
      keptFrom: this.rows[0]?.end ?? 0,
      measure: measureOf(now ?? result),
      load: levelOf(now ?? result),
      limit: now && limitOf(now),
      confidence: now?.saturation.confidence ?? 'low',
      safeLimit: now && safeLimitOf(now),
      share: now && shareOfLimit(now),
      bottleneck: now?.saturation.bottleneck ?? null,
      secondsUntil,
      doubts: basis.findings.filter(isDoubt).length,
      findings,
      notes: findings.map(warningOf),
      caution: cautionAbout(findings),
    };
  }
}

/** A report is handed on, and should not say where the files were kept. */
export function withoutFolders(found: Finding): Finding {
  const { file } = found.parameters;
  return file === undefined ? found : inFile(found, file.replace(/(?<=^|, )[^,]*\//g, ''));
}
