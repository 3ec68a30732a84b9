import { analyzeWindow } from '@kneepoint/estimation';
import { InfluxSink } from '@kneepoint/influx';
import { InputError, quote } from '@kneepoint/trace';
import { Windower, describeSkipped, type WindowSummary } from '@kneepoint/windows';
import type { Command } from 'commander';
import { ReplayReport } from '../output/replay-report';
import { print, warn } from '../output/terminal';
import { IMPORT_SETTINGS, WINDOW_SETTINGS, windowOptions, type Settings } from '../settings/catalogue';
import { INFLUX_SETTINGS, KAFKA_SETTINGS, influxTarget, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { ModelSaver } from './save-models';
import { eventsOfTopic, summariesOfTopic } from './topic-input';
import { TraceInput } from './trace-input';
import { WholeTraces } from './whole-traces';

const SETTINGS = [
  ...WINDOW_SETTINGS,
  ...IMPORT_SETTINGS,
  ...INFLUX_SETTINGS,
  'saveModel',
  'json',
  'fromTopic',
  'since',
  'until',
  ...KAFKA_SETTINGS,
] as const;

export function addReplayCommand(program: Command): void {
  defineCommand(program, {
    usage: 'replay [files...]',
    description: 'model archived traces, one result a window (- is standard input)',
    example: "replay host.perf.txt.gz --tasks '^postgres' --window all",
    settings: SETTINGS,
    run: replay,
  });
}

async function replay(paths: string[], settings: Settings<(typeof SETTINGS)[number]>): Promise<void> {
  const { fromTopic, since, until } = settings;
  if (paths.length > 0 === Boolean(fromTopic)) throw new InputError('replay needs either files or --from-topic');
  if (!fromTopic && (since ?? until) !== undefined) throw new InputError('--since and --until need --from-topic');
  const range = fromTopic && { ...kafkaSettings(settings), since, until };
  const target = influxTarget(settings);
  const input = new TraceInput(paths, settings);
  const windower = new Windower(windowOptions(settings));
  const report = settings.json ? undefined : new ReplayReport();
  const saver = settings.saveModel === undefined ? undefined : new ModelSaver(settings.saveModel, paths);
  const sink = target && new InfluxSink(target);
  const unseenStations = new Set(settings.servers?.keys());
  await sink?.prepare();

  const deliver = async (summaries: WindowSummary[], notes: string[] = []): Promise<void> => {
    saver?.add(summaries);
    for (const { stations } of summaries) for (const { name } of stations) unseenStations.delete(name);
    const analyses = summaries.map(analyzeWindow);
    await sink?.write(analyses);
    const results = analyses.map(({ result }) => result);
    if (report) await report.add(summaries, results);
    else await print(results.map((result) => JSON.stringify({ ...result, warnings: [...result.warnings, ...notes] })));
  };

  const countMalformed = (): void => {
    while (windower.skipped.malformed < input.log.malformed) windower.countMalformed();
  };
  if (range && fromTopic === 'windows') {
    const stored = await summariesOfTopic(range, settings.servers, input.log);
    await deliver(
      settings.window === 'all' ? new WholeTraces().add(stored).merged.map(({ summary }) => summary) : stored,
    );
  }
  for await (const batch of !range ? input.batches() : fromTopic === 'events' ? eventsOfTopic(range, input.log) : []) {
    await deliver(windower.add(batch));
    if (batch.length > 0) countMalformed();
  }
  countMalformed();
  // What reading found is known only now, so it goes with each system's last windows.
  await deliver(windower.finish(), input.log.notes);

  for (const sentence of describeSkipped(windower.skipped)) warn(`In the whole trace: ${sentence}`);
  for (const name of unseenStations) warn(`--servers names ${quote(name)}, which is not a station in the trace.`);
  const loss = input.excessiveLoss(windower.skipped.late + windower.skipped.wild);
  const gaps = input.log.isDoubtful ? 'Caution: the trace has gaps, which may make this wrong.' : undefined;
  await report?.finish(loss ? 'Too much of the trace was skipped for this to be trusted.' : gaps);
  if (loss) throw loss;
  await saver?.save();
}
