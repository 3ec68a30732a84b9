import { renderPage } from '@kneepoint/dashboard';
import { InfluxSink } from '@kneepoint/influx';
import { PageData } from '@kneepoint/page-data';
import { InputError } from '@kneepoint/trace';
import { Fleet } from '@kneepoint/tracking';
import type { Command } from 'commander';
import { INPUT_SETTINGS, WindowInput } from '../input/window-input';
import { BUILT } from '../installation';
import { refuseToOverwrite, save } from '../output/files';
import { ReplayReport } from '../output/replay-report';
import { saveModels } from '../output/save-models';
import { inform, print } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { INFLUX_SETTINGS, KAFKA_SETTINGS, influxTarget, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { TRACKING_SETTINGS, trackingOptions } from '../settings/planning';

const SETTINGS = [
  ...INPUT_SETTINGS,
  ...TRACKING_SETTINGS,
  ...INFLUX_SETTINGS,
  'saveModel',
  'report',
  'json',
  'fromTopic',
  'since',
  'until',
  ...KAFKA_SETTINGS,
] as const;

/** What is gathered in one reading of the input. */
interface Pass {
  fleet: Fleet;
  board: PageData | undefined;
  report: ReplayReport | undefined;
}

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
  const { fromTopic: topic, since, until, saveModel, report: reportPath } = settings;
  if (paths.length > 0 === Boolean(topic)) throw new InputError('replay needs either files or --from-topic');
  if (!topic && (since ?? until) !== undefined) throw new InputError('--since and --until need --from-topic');
  const input = new WindowInput(topic ? { ...kafkaSettings(settings), topic, since, until } : paths, settings);
  const options = trackingOptions(settings);
  const target = influxTarget(settings);
  const sink = target && new InfluxSink(target);
  refuseToOverwrite('--save-model', saveModel, paths);
  refuseToOverwrite('--report', reportPath, paths);
  await sink?.prepare();

  const fresh = (): Pass => {
    // Only a report needs every window kept.
    const board = reportPath === undefined ? undefined : new PageData(options);
    return {
      board,
      fleet: board?.fleetOf(input) ?? new Fleet(options),
      report: settings.json ? undefined : new ReplayReport(options),
    };
  };
  let pass = fresh();
  const outputs = input.digested(() => {
    const { board, fleet, report } = (pass = fresh());
    return (summaries, isLast) => {
      const analyses = summaries.flatMap((summary) => (board ? board.add(input, summary) : fleet.add(summary)) ?? []);
      const notes = isLast ? input.notes : [];
      const lines =
        report?.add(analyses) ??
        analyses.map(({ result }) => JSON.stringify({ ...result, warnings: [...result.warnings, ...notes] }));
      return [{ lines, toStore: sink ? analyses : [] }];
    };
  });
  for await (const batch of outputs) {
    for (const { lines, toStore } of batch) {
      await sink?.write(toStore);
      await print(lines);
    }
  }

  const { board, fleet, report } = pass;
  await report?.finish(fleet.tracks(), input.caution);
  if (board && reportPath) {
    await save(reportPath, renderPage(BUILT, board.snapshot()));
    inform(`Wrote the report to ${reportPath}.`);
  }
  if (input.loss) throw input.loss;
  if (saveModel) await saveModels(saveModel, fleet.tracks(), options);
  sink?.finish();
}
