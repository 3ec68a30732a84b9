import { renderPage } from '@kneepoint/dashboard';
import { InfluxWriter, influxSink } from '@kneepoint/influx';
import { PageData } from '@kneepoint/page-data';
import { Pipeline, resultsOf, type Sink, type Source } from '@kneepoint/pipeline';
import { fileSource, refuseLoss, topicSource } from '@kneepoint/sources';
import { InputError } from '@kneepoint/trace';
import type { TrackingOptions } from '@kneepoint/tracking';
import type { Command } from 'commander';
import { collectGarbageSooner } from '../engine';
import { hasPipe, terminalListener } from '../input/terminal-listener';
import { BUILT } from '../installation';
import { refuseToOverwrite, save } from '../output/files';
import { ReplayReport } from '../output/replay-report';
import { saveModels } from '../output/save-models';
import { inform, print } from '../output/terminal';
import { INPUT_SETTINGS, type Settings } from '../settings/catalogue';
import { INFLUX_SETTINGS, KAFKA_SETTINGS, influxTarget, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { METRICS_SETTINGS, withWindowToSuit } from '../settings/metrics';
import { SIZING_SETTINGS, TRACKING_SETTINGS, trackingOptions } from '../settings/planning';

const SETTINGS = [
  ...INPUT_SETTINGS,
  ...METRICS_SETTINGS,
  ...TRACKING_SETTINGS,
  ...SIZING_SETTINGS,
  ...INFLUX_SETTINGS,
  'saveModel',
  'report',
  'json',
  'verbose',
  'fromTopic',
  'since',
  'until',
  ...KAFKA_SETTINGS,
] as const;

type ReplaySettings = Settings<(typeof SETTINGS)[number]>;

export function addReplayCommand(program: Command): void {
  defineCommand(program, {
    usage: 'replay [files...]',
    description: 'model archived traces or metrics, one result a window (- is standard input)',
    example: "replay host.perf.txt.gz --tasks '^postgres' --window all",
    settings: SETTINGS,
    run: replay,
  });
}

async function replay(paths: string[], settings: ReplaySettings, given: ReadonlySet<string>): Promise<void> {
  const { saveModel, report, metrics = [] } = settings;
  const source = sourceOf(paths, settings, given);
  const options = trackingOptions(settings);
  const target = influxTarget(settings);
  const influx = target && new InfluxWriter(target);
  refuseToOverwrite('--save-model', saveModel, [...paths, ...metrics]);
  refuseToOverwrite('--report', report, [...paths, ...metrics]);

  collectGarbageSooner(settings);
  const sinks: Sink[] = [
    ...(influx ? [influxSink(influx)] : []),
    settings.json ? jsonLines : new ReplayReport(options, { isVerbose: settings.verbose, mayBeLive: hasPipe(paths) }),
    ...(report === undefined ? [] : [pageFile(report, source, options)]),
  ];
  const { states, findings } = await new Pipeline(sinks, options).run(source);
  refuseLoss(findings);
  if (saveModel) await saveModels(saveModel, states, options);
  influx?.finish();
}

function sourceOf(paths: string[], settings: ReplaySettings, given: ReadonlySet<string>): Source {
  const { fromTopic: topic, since, until } = settings;
  const hasMetrics = Boolean(settings.metrics?.length);
  if (topic ? paths.length > 0 : paths.length === 0 && !hasMetrics) {
    throw new InputError('replay needs either files or --from-topic, or --metrics alone or with one of them');
  }
  if (!topic && !hasMetrics && (since ?? until) !== undefined) {
    throw new InputError('--since and --until need --from-topic or --metrics');
  }
  if (!topic)
    return fileSource(
      paths,
      withWindowToSuit(settings, given),
      terminalListener(paths, settings.verbose || settings.json),
    );
  return topicSource({ ...kafkaSettings(settings), topic, since, until }, settings, terminalListener());
}

const jsonLines: Sink = {
  write: (batch) => print(resultsOf(batch).map((result) => JSON.stringify(result))),
};

function pageFile(path: string, source: Source, options: TrackingOptions): Sink {
  const page = new PageData(options);
  return {
    ...page.sinkFor(source),
    async close() {
      page.addCurvesOf(source);
      await save(path, renderPage(BUILT, page.snapshot()));
      inform(`Wrote the report to ${path}.`);
    },
  };
}
