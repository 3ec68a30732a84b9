import { type StationResult, type WindowResult } from '@kneepoint/analysis';
import type { FinishedRun, OutputBatch, Sink } from '@kneepoint/pipeline';
import { capacityFindings, capacityOf } from '@kneepoint/planning';
import { withFindings } from '@kneepoint/prediction';
import {
  addStep,
  besideSource,
  fitSystem,
  measuredCurveOf,
  stepOf,
  type LoadStep,
  type Measured,
  type TrackingOptions,
} from '@kneepoint/tracking';
import {
  explanationOf,
  counted,
  describeCapacity,
  describeLoad,
  formatInstant,
  formatNumber,
  formatPercent,
  formatRate,
  formatSeconds,
  printable,
  warningOf,
} from '@kneepoint/wording';
import { describeCalls } from './calls-report';
import { describeCounted } from './counted-report';
import { describeCurveInFull } from './curve-report';
import { sectionsOf } from './figures';
import { describePercentiles } from './percentile-table';
import { WindowRows, type RowOptions } from './window-rows';
import { describeSystem, findingsToWarnOf } from './system-verdict';
import { Table, type Column } from './table';
import { print, warn } from './terminal';

const utilizationOf = (station: StationResult, side: 'observed' | 'predicted'): string =>
  formatPercent(station.servers === 'infinite' ? null : station[side].utilization);

const stationColumns: Column<StationResult>[] = [
  { heading: 'station', cell: ({ name }) => name, isText: true },
  {
    heading: 'servers',
    cell: ({ servers, serversBasis }) => `${servers}${serversBasis === 'atLeast' && servers !== 'infinite' ? '+' : ''}`,
  },
  { heading: 'visits', cell: ({ visits }) => formatNumber(visits) },
  { heading: 'service\ntime', cell: ({ serviceTime }) => formatSeconds(serviceTime) },
  { heading: 'utilisation\nobserved', cell: (station) => utilizationOf(station, 'observed') },
  { heading: 'predicted', cell: (station) => utilizationOf(station, 'predicted') },
  { heading: 'queue length\nobserved', cell: ({ observed }) => formatNumber(observed.queueLength) },
  { heading: 'predicted', cell: ({ predicted }) => formatNumber(predicted.queueLength) },
];

/** The windows, then each system's stations and verdict. */
export class ReplayReport implements Sink {
  private readonly rows: WindowRows;
  private readonly curves = new Map<string, LoadStep[]>();

  constructor(
    private readonly options: TrackingOptions,
    private readonly rowOptions: RowOptions,
  ) {
    this.rows = new WindowRows(rowOptions);
  }

  write({ windows }: OutputBatch): Promise<void> {
    for (const { result, summary } of windows) {
      this.curves.set(result.system, addStep(this.curves.get(result.system) ?? [], stepOf(summary, result)));
    }
    return this.rows.add(windows.map(({ result }) => result));
  }

  async close({ states, curves, findings: sourceFindings }: FinishedRun): Promise<void> {
    const { target } = this.options;
    await this.rows.close();
    for (const [system, state] of states) {
      const curve = curves?.get(system);
      if (curve) {
        const findings = [...sourceFindings, ...curve.findings];
        await print(['', ...describeCurveInFull(withFindings(curve, sourceFindings), { findings })]);
        continue;
      }
      const { fitted, ofSource } = besideSource(system, fitSystem([state], this.options), sourceFindings);
      const { fit, current } = fitted;
      await print([
        '',
        ...describeStations(current.result),
        ...describePercentiles([
          { label: 'predicted', percentiles: current.result.percentiles },
          { label: 'observed', percentiles: current.result.observed.percentiles },
        ]),
        ...describeCalls(current.result, this.rowOptions.isVerbose),
        ...describeMeasured(measuredCurveOf(this.curves.get(system) ?? [])),
        '',
      ]);
      const warned = findingsToWarnOf(fitted, this.rowOptions.isVerbose);
      for (const each of warned) warn(this.rowOptions.isVerbose ? warningOf(each) : explanationOf(each));
      const capacity = fit && target && capacityOf(fit, {}, target);
      if (capacity?.missed) for (const each of capacityFindings(capacity)) warn(warningOf(each));
      await print([
        ...(capacity ? [describeCapacity(capacity)] : []),
        ...describeSystem(fitted, ofSource, states.size > 1 ? system : undefined, this.rowOptions.isVerbose),
      ]);
    }
  }
}

function describeStations(result: WindowResult): string[] {
  const { system, start, end, interactions, stations, classes } = result;
  const extent = `${counted(interactions, 'interaction')}, ${formatInstant(start)} to ${formatInstant(end)}`;
  const rows = classes.map(({ name, interactions: count, observed, predicted }) => ({
    name,
    interactions: count,
    observedTime: observed.responseTime,
    predictedTime: predicted.responseTime,
    p95ObservedTime: observed.percentiles?.p95 ?? null,
    p95PredictedTime: predicted.percentiles?.p95 ?? null,
  }));
  return [
    `Stations of ${printable(system)} (${extent}):`,
    ...new Table(stationColumns).render(stations),
    ...describeCounted(result),
    ...sectionsOf({ classes: rows.length > 0 ? rows : undefined }),
  ];
}

function describeMeasured(measured: Measured | null): string[] {
  if (!measured) return [];
  const { measure, points, knee, peak } = measured;
  return [
    ...sectionsOf({ measuredCurve: points }),
    knee === null
      ? 'No knee was measured within these loads.'
      : `The measured knee is at ${describeLoad(knee, measure)}.`,
    ...(peak ? [`Throughput peaked at ${formatRate(peak.throughput)}, and fell under heavier load.`] : []),
  ];
}
