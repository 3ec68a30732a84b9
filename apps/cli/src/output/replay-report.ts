import { RecentWindows, type StationResult, type WindowResult } from '@kneepoint/estimation';
import { counted } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import {
  formatError,
  formatInstant,
  formatNumber,
  formatPercent,
  formatSeconds,
  formatUsers,
  printable,
} from './format';
import { Table, type Column } from './table';
import { print, warn } from './terminal';
import { describeVerdict } from './verdict';

const windowColumns: Column<WindowResult>[] = [
  { heading: 'system', cell: ({ system }) => system, isText: true },
  { heading: 'window\nend', cell: ({ end }) => formatInstant(end), width: 8 },
  { heading: 'users', cell: ({ users }) => formatUsers(users), width: 6 },
  { heading: 'think\ntime', cell: ({ thinkTime }) => formatSeconds(thinkTime), width: 8 },
  { heading: 'response\nobserved', cell: ({ observed }) => formatSeconds(observed.responseTime), width: 9 },
  { heading: 'predicted', cell: ({ predicted }) => formatSeconds(predicted.responseTime) },
  {
    heading: 'error',
    cell: ({ predicted, observed }) => formatError(predicted.responseTime, observed.responseTime),
    width: 7,
  },
  { heading: 'rate/s\nobserved', cell: ({ observed }) => formatNumber(observed.throughput) },
  { heading: 'predicted', cell: ({ predicted }) => formatNumber(predicted.throughput) },
  { heading: 'saturation\nusers', cell: ({ saturation }) => formatUsers(saturation.users) },
  { heading: 'bottleneck', cell: ({ saturation }) => saturation.bottleneck ?? '-', isText: true },
  { heading: '', cell: ({ warnings }) => warnings.map(firstClause).join('; '), isText: true },
];

const utilizationOf = (station: StationResult, side: 'observed' | 'predicted'): string =>
  formatPercent(station.servers === 'infinite' ? null : station[side].utilization);

const stationColumns: Column<StationResult>[] = [
  { heading: 'station', cell: ({ name }) => name, isText: true },
  { heading: 'servers', cell: ({ servers, serversBasis }) => `${servers}${serversBasis === 'atLeast' ? '+' : ''}` },
  { heading: 'visits', cell: ({ visits }) => formatNumber(visits) },
  { heading: 'service\ntime', cell: ({ serviceTime }) => formatSeconds(serviceTime) },
  { heading: 'utilisation\nobserved', cell: (station) => utilizationOf(station, 'observed') },
  { heading: 'predicted', cell: (station) => utilizationOf(station, 'predicted') },
  { heading: 'queue length\nobserved', cell: ({ observed }) => formatNumber(observed.queueLength) },
  { heading: 'predicted', cell: ({ predicted }) => formatNumber(predicted.queueLength) },
];

function firstClause(warning: string): string {
  return warning.split(/[:;,.](?: |$)/)[0] ?? warning;
}

/** A row for each window as it closes, then each system's stations and verdict. */
export class ReplayReport {
  private readonly windows = new Table(windowColumns);
  private readonly systems = new Map<string, RecentWindows>();

  async add(summaries: readonly WindowSummary[], results: readonly WindowResult[]): Promise<void> {
    for (const summary of summaries) {
      const recent = this.systems.get(summary.system);
      if (recent) recent.add(summary);
      else this.systems.set(summary.system, new RecentWindows(summary));
    }
    await print(this.windows.render(results));
  }

  /** `caution` applies to every verdict. */
  async finish(caution?: string): Promise<void> {
    for (const [system, recent] of this.systems) {
      const { result, usersNow } = recent.analyze();
      const { start, end, interactions, stations, warnings } = result;
      const basis = `${counted(interactions, 'interaction')}, ${formatInstant(start)} to ${formatInstant(end)}`;
      await print([
        '',
        `Stations of ${printable(system)} (${basis}):`,
        ...new Table(stationColumns).render(stations),
        '',
      ]);
      for (const warning of warnings) warn(warning);
      await print(verdictOn(result, usersNow, this.systems.size > 1 ? system : undefined, caution));
    }
  }
}

function verdictOn(result: WindowResult, users: number | null, system?: string, caution?: string): string[] {
  const { saturation, stations, warnings } = result;
  if (users === null || result.predicted.responseTime === null) {
    return [printable(`No verdict${system ? ` for ${system}` : ''}. ${warnings[0] ?? ''}`)];
  }
  const doubts = warnings.length > 0 ? `Caution: ${printable(warnings.map(firstClause).join('; '))}.` : undefined;
  const isLowerBound = stations.some((each) => each.name === saturation.bottleneck && each.serversBasis === 'atLeast');
  return describeVerdict({ users, saturation, isLowerBound, system, caution: caution ?? doubts });
}
