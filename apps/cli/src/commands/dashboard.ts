import { followTopic, renderPage, servePage } from '@kneepoint/dashboard';
import { ImportLog, STANDARD_INPUT, refuseRepeats, separateTraces } from '@kneepoint/formats';
import { PageData } from '@kneepoint/page-data';
import { withFindings } from '@kneepoint/prediction';
import { answerOfCurve } from '@kneepoint/scalability';
import { fileSource, type SourceOptions } from '@kneepoint/sources';
import { SpellingsBySystem } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import { describeCurveHeadline, messageOf, printable } from '@kneepoint/wording';
import type { Command } from 'commander';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exitStatusOf } from '../exit-status';
import { exampleSources, feedPage, uploadReader } from '../input/page-input';
import { receiveOntoPage } from '../input/page-receiver';
import { terminalListener } from '../input/terminal-listener';
import { BUILT } from '../installation';
import { describeSystem } from '../output/system-verdict';
import { inform, print, warn } from '../output/terminal';
import { INPUT_SETTINGS, type Settings } from '../settings/catalogue';
import { KAFKA_SETTINGS, kafkaSettings } from '../settings/connections';
import { DEFAULT_PORT } from '../settings/dashboard';
import { defineCommand } from '../settings/define-command';
import { METRICS_SETTINGS, withWindowToSuit } from '../settings/metrics';
import { SIZING_SETTINGS, TRACKING_SETTINGS, trackingOptions } from '../settings/planning';
import { OTLP_SETTINGS, wantsOtlp } from '../settings/receiver';

const SETTINGS = [
  'port',
  'uploadLimit',
  'examples',
  'together',
  ...INPUT_SETTINGS,
  ...METRICS_SETTINGS,
  ...TRACKING_SETTINGS,
  ...SIZING_SETTINGS,
  ...OTLP_SETTINGS,
  'live',
  'since',
  'until',
  ...KAFKA_SETTINGS,
] as const;

type DashboardSettings = Settings<(typeof SETTINGS)[number]>;

export function addDashboardCommand(program: Command): void {
  defineCommand(program, {
    usage: 'dashboard [files...]',
    description: 'serve the built-in page, for files, metrics, standard input (-), live spans or the windows topic',
    example: "dashboard host.perf.txt.gz --tasks '^postgres' --window 10s",
    settings: SETTINGS,
    run: dashboard,
  });
}

async function dashboard(paths: string[], settings: DashboardSettings, given: ReadonlySet<string>): Promise<void> {
  refuseRepeats(paths);
  const input = withWindowToSuit(settings, given);
  const isOneSource = paths.length > 0 ? settings.together : Boolean(settings.metrics?.length) && !settings.live;
  const groups = isOneSource ? [paths] : await separateTraces(paths, input, new ImportLog(terminalListener()));
  const spellings = new SpellingsBySystem();
  const sources = [
    ...(settings.examples ? exampleSources(input) : []),
    ...groups.map((files) =>
      fileSource(files, { ...input, spellings, takesLoadTables: true }, terminalListener(files)),
    ),
  ];
  const hasOtherInput = sources.length > 0 || settings.live;
  const isReceiving = wantsOtlp(settings, given, hasOtherInput);
  if (isReceiving && hasOtherInput) throw new InputError('--otlp cannot be combined with files, --metrics or --live');
  const namesKafka = given.has('brokers') || given.has('prefix');
  const isLive = settings.live || (namesKafka && sources.length === 0 && !isReceiving);
  if (isLive && sources.length > 0) throw new InputError('--live cannot be combined with files');
  const kafka = isLive && kafkaSettings(settings);

  const page = new PageData(trackingOptions(settings));
  const server = await serve(page, settings, input);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());
  const address = `Dashboard: http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await print([address]);
  try {
    if (isReceiving) await receiveOntoPage(page, settings);
    if (kafka) {
      await followTopic(page, { ...kafka, since: settings.since ?? 0 }, warn);
    }
    page.report(paths.includes(STANDARD_INPUT) ? 'live' : 'reading');
    for (const source of sources) await feedPage(page, source);
    page.report('done');
  } catch (error) {
    // With windows already on the page, they are worth more than a clean exit.
    if (page.overview.systems.length === 0) {
      server.close().closeAllConnections();
      throw error;
    }
    inform(`error: ${messageOf(error)}`);
    page.report('done', messageOf(error));
    process.exitCode = exitStatusOf(error);
  }
  const { systems } = page.overview;
  const verdicts = systems.flatMap(({ system, findings, curve }) => {
    const view = page.get(system)?.latest;
    const name = systems.length > 1 ? system : undefined;
    const answer = curve && withFindings(answerOfCurve(curve), findings);
    if (answer) return printable(`Verdict: ${describeCurveHeadline(answer, name)}`);
    return view ? describeSystem(view.basis, findings, name).slice(-1) : [];
  });
  if (verdicts.length > 0) await print([...verdicts, `${address} (Ctrl+C stops it)`]);
}

async function serve(page: PageData, settings: DashboardSettings, input: SourceOptions): Promise<Server> {
  const options = {
    document: renderPage(BUILT),
    uploadLimit: settings.uploadLimit,
    readUpload: uploadReader(page, input),
  };
  const { port = DEFAULT_PORT } = settings;
  return servePage(page, { ...options, port }).catch((error: unknown) => {
    if (settings.port === undefined) return servePage(page, { ...options, port: 0 });
    throw new InputError(`cannot listen on port ${port} (${messageOf(error)}); choose another with --port`);
  });
}
