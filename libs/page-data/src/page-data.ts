import { Fleet, type PlannedWindow, type TrackingOptions } from '@kneepoint/tracking';
import type { WindowSummary } from '@kneepoint/windows';
import type { Stored } from './archive';
import type { Row } from './row';
import { SystemData, type Feed } from './system-data';
import type { Overview, Standing, View } from './view';

/** Two weeks of minutes for one system, and a bound on memory for all. */
const [MOST_WINDOWS_A_SYSTEM, MOST_WINDOWS] = [20_160, 100_000];

/** A board as plain data, which is what a report carries. */
export interface Snapshot {
  overview: Overview;
  options: TrackingOptions;
  systems: { system: string; rows: Row[]; latest: View; stored: Stored[] }[];
}

/** Everything that the page can show, kept up as windows close. */
export class PageData {
  onChange: () => void = () => undefined;
  private status: Pick<Overview, 'state' | 'problem'> = { state: 'done' };
  private readonly systems = new Map<string, SystemData>();
  private readonly fleets = new WeakMap<Feed, Fleet>();

  constructor(readonly options: TrackingOptions = {}) {}

  get(system: string): SystemData | undefined {
    return this.systems.get(system);
  }

  /** A feed's windows must come in order. Returns nothing for a repeat. */
  add(feed: Feed, summary: WindowSummary, isProvisional = false): PlannedWindow | undefined {
    const { system } = summary;
    const fleet = this.fleetOf(feed);
    const analysis = fleet.add(summary, isProvisional);
    const track = fleet.trackOf(system);
    if (!analysis || !track) return undefined;
    const board = this.systems.get(system) ?? new SystemData(system, this.options);
    this.systems.set(system, board);
    board.add(feed, summary, analysis.result, track);
    if (board.rows.length > Math.min(MOST_WINDOWS_A_SYSTEM, MOST_WINDOWS / this.systems.size)) board.dropOldest();
    this.onChange();
    return analysis;
  }

  fleetOf(feed: Feed): Fleet {
    const fleet = this.fleets.get(feed) ?? new Fleet(this.options);
    this.fleets.set(feed, fleet);
    return fleet;
  }

  report(state: Overview['state'], problem?: string): void {
    if (state === this.status.state && problem === this.status.problem) return;
    this.status = { state, problem };
    this.onChange();
  }

  get overview(): Overview {
    const fullness = ({ load, limit }: Standing): number => (load !== null && limit ? load / limit : -1);
    const systems = [...this.systems.values()].map(({ standing }) => standing);
    return { ...this.status, systems: systems.sort((left, right) => fullness(right) - fullness(left)) };
  }

  snapshot(): Snapshot {
    const systems = [...this.systems.values()].map(({ system, rows, latest, archive }) => ({
      system,
      rows,
      latest,
      stored: archive.stored,
    }));
    return { overview: this.overview, options: this.options, systems };
  }
}
