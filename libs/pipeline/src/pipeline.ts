import { attempt } from '@kneepoint/model';
import { answerOfCurve, curvesOf, type CurveAnswer } from '@kneepoint/scalability';
import { Fleet, type Histories, type TrackingOptions } from '@kneepoint/tracking';
import type { FinishedRun, OutputBatch, Sink, WindowOutput } from './sink';
import type { Source, SourceBatch, SourceWindow } from './source';
import { withCurve } from './with-curve';

/**
 * Windows in, results out: the one line that every command, the page, the predictor and the library run.
 *
 * @example await new Pipeline([{ write: (batch) => console.log(resultsOf(batch)) }]).run(fileSource(['trace.csv']))
 */
export class Pipeline {
  /** What each system's windows have taught. A live stage saves and restores it. */
  readonly fleet: Fleet;
  private readonly curves = new Map<string, CurveAnswer>();

  constructor(
    private readonly sinks: readonly Sink[],
    private readonly options: TrackingOptions = {},
    histories?: Histories,
  ) {
    this.fleet = new Fleet(options, histories);
  }

  async run(source: Source): Promise<FinishedRun> {
    const outputs = this.stream(source);
    let next = await outputs.next();
    while (!next.done) next = await outputs.next();
    return next.value;
  }

  /** The same, for a caller that pulls. Each batch is given once the sinks have it. */
  async *stream(source: Source): AsyncGenerator<OutputBatch, FinishedRun> {
    for (const sink of this.sinks) await sink.open?.();
    for await (const batch of source.batches()) {
      if (batch.windows.length > 0 && this.curves.size === 0) this.fitCurves(source);
      yield await this.push(batch);
    }
    const run = { states: this.fleet.states(), curves: this.curves, findings: source.findings };
    for (const sink of this.sinks) await sink.close?.(run);
    return run;
  }

  /** One batch, for a caller that is handed its input. A window that was settled already is passed over. */
  async push({ windows, findings = [] }: SourceBatch): Promise<OutputBatch> {
    const batch = { windows: windows.flatMap((window) => this.model(window) ?? []), findings };
    if (batch.windows.length > 0) for (const sink of this.sinks) await sink.write?.(batch);
    return batch;
  }

  private fitCurves({ loadTables = [] }: Source): void {
    for (const [system, curve] of curvesOf(loadTables)) {
      const withTarget = attempt(() => answerOfCurve(curve, {}, this.options.target)).value;
      this.curves.set(system, withTarget ?? answerOfCurve(curve));
    }
  }

  private model(window: SourceWindow): WindowOutput | undefined {
    const analysis = this.fleet.add(window.summary, window.isProvisional);
    const state = this.fleet.stateOf(window.summary.system);
    return (
      analysis && state && withCurve(Object.assign(analysis, window, { state }), this.curves.get(window.summary.system))
    );
  }
}
