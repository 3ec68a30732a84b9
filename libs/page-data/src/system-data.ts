import { levelOf, missesUsers, type MemoryOptions } from '@kneepoint/estimation';
import { evaluate, limitOf, measureOf } from '@kneepoint/prediction';
import { fitSystem, pooled, type PlannedResult, type SystemState } from '@kneepoint/tracking';
import type { WindowSummary } from '@kneepoint/windows';
import { Archive } from './archive';
import { rowOf, type Row } from './row';
import type { Range, Standing, View } from './view';

/** One file, or one stream, that feeds the board. */
export interface Feed {
  readonly notes: readonly string[];
  readonly caution?: string | undefined;
}

/** All that the page can show of one system. */
export class SystemData {
  readonly archive = new Archive();
  readonly rows: Row[] = [];
  private readonly feeds = new Map<Feed, { track: SystemState; offset: number }>();
  private revision = 0;
  private cached: View | undefined;

  constructor(
    readonly system: string,
    private readonly options: MemoryOptions,
  ) {}

  add(feed: Feed, summary: WindowSummary, result: PlannedResult, track: SystemState): void {
    const last = this.rows.at(-1);
    // Each file is a load of its own, and its clock may start where another's did.
    const offset = this.feeds.get(feed)?.offset ?? Math.max(0, (last?.end ?? -Infinity) - summary.start);
    this.feeds.set(feed, { track, offset });
    const row = { ...rowOf(result, offset, ++this.revision), isPartial: result.users !== null && missesUsers(summary) };
    while ((this.rows.at(-1)?.end ?? -Infinity) >= row.end) this.rows.pop();
    this.rows.push(row);
    this.archive.add(row.end, summary);
    this.cached = undefined;
  }

  dropOldest(): void {
    this.rows.splice(0, this.archive.dropOldest());
  }

  get latest(): View {
    if (this.cached) return this.cached;
    const tracks = [...this.feeds.values()].map(({ track }) => track);
    const { overall, current, traits, fitError, ...basis } = fitSystem(tracks, this.options);
    const { start, end, interactions } = overall.result;
    const traitsSince = Math.min(
      ...tracks.flatMap(({ history }) => history.loads.map(({ pool }) => pooled(pool).start)),
    );
    const secondsUntil = this.rows.at(-1)?.secondsUntil ?? null;
    return (this.cached = {
      basis,
      result: current.result,
      extent: { start, end, interactions },
      fitError,
      secondsUntil,
      traits,
      traitsSince,
    });
  }

  view(range?: Range): View | undefined {
    return range ? this.archive.view(range, this.latest, this.options) : this.latest;
  }

  get standing(): Standing {
    const { basis, result, secondsUntil } = this.latest;
    const now = basis.fit && evaluate(basis.fit);
    const feeds = [...this.feeds.keys()];
    return {
      system: this.system,
      revision: this.revision,
      keptFrom: this.rows[0]?.end ?? 0,
      measure: measureOf(now ?? result),
      load: levelOf(now ?? result),
      limit: now && limitOf(now),
      bottleneck: now?.saturation.bottleneck ?? null,
      secondsUntil,
      doubts: basis.notes.filter(({ about }) => about !== 'aside').length,
      // A report is handed on, and should not say where the files were kept.
      notes: feeds.flatMap(({ notes }) => notes.map((note) => note.replace(/^[^:]*\/(?=[^/:]*: )/, ''))),
      caution: feeds.find(({ caution }) => caution)?.caution,
    };
  }
}
