import { followTopic, renderPage, servePage } from '@kneepoint/dashboard';
import { STANDARD_INPUT, refuseRepeats } from '@kneepoint/formats';
import { PageData } from '@kneepoint/page-data';
import { InputError } from '@kneepoint/trace';
import { messageOf } from '@kneepoint/wording';
import type { Command } from 'commander';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exitStatusOf } from '../exit-status';
import { exampleInputs, feedBoard, uploadReader } from '../input/board-input';
import { INPUT_SETTINGS, WindowInput } from '../input/window-input';
import { BUILT } from '../installation';
import { describeSystem } from '../output/system-verdict';
import { inform, print, warn } from '../output/terminal';
import type { Settings } from '../settings/catalogue';
import { KAFKA_SETTINGS, kafkaSettings } from '../settings/connections';
import { DEFAULT_PORT } from '../settings/dashboard';
import { defineCommand } from '../settings/define-command';
import { TRACKING_SETTINGS, trackingOptions } from '../settings/planning';

const SETTINGS = [
  'port',
  'uploadLimit',
  'examples',
  'together',
  ...INPUT_SETTINGS,
  ...TRACKING_SETTINGS,
  'live',
  'since',
  ...KAFKA_SETTINGS,
] as const;

type DashboardSettings = Settings<(typeof SETTINGS)[number]>;

export function addDashboardCommand(program: Command): void {
  defineCommand(program, {
    usage: 'dashboard [files...]',
    description: 'serve the built-in page, for files, standard input (-) or the live windows topic',
    example: "dashboard host.perf.txt.gz --tasks '^postgres' --window 10s",
    settings: SETTINGS,
    run: dashboard,
  });
}

async function dashboard(paths: string[], settings: DashboardSettings, given: ReadonlySet<string>): Promise<void> {
  refuseRepeats(paths);
  const groups = settings.together && paths.length > 0 ? [paths] : paths.map((path) => [path]);
  const inputs = [
    ...(settings.examples ? exampleInputs(settings) : []),
    ...groups.map((files) => new WindowInput(files, settings)),
  ];
  const isLive = settings.live || (inputs.length === 0 && (given.has('brokers') || given.has('prefix')));
  if (isLive && inputs.length > 0) throw new InputError('--live cannot be combined with files');
  const kafka = isLive && kafkaSettings(settings);

  const board = new PageData(trackingOptions(settings));
  const server = await serve(board, settings);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());
  const address = `Dashboard: http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await print([address]);
  try {
    if (kafka) {
      await followTopic(board, { ...kafka, since: settings.since ?? 0 }, warn);
    }
    board.report(paths.includes(STANDARD_INPUT) ? 'live' : 'reading');
    for (const input of inputs) await feedBoard(board, input);
    board.report('done');
  } catch (error) {
    // With windows already on the page, they are worth more than a clean exit.
    if (board.overview.systems.length === 0) {
      server.close().closeAllConnections();
      throw error;
    }
    inform(`error: ${messageOf(error)}`);
    board.report('done', messageOf(error));
    process.exitCode = exitStatusOf(error);
  }
  const { systems } = board.overview;
  const verdicts = systems.flatMap(({ system, caution }) => {
    const view = board.get(system)?.latest;
    return view
      ? describeSystem(view.basis, {
          secondsUntil: view.secondsUntil,
          caution,
          system: systems.length > 1 ? system : undefined,
        }).slice(-1)
      : [];
  });
  if (verdicts.length > 0) await print([...verdicts, `${address} (Ctrl+C stops it)`]);
}

async function serve(board: PageData, settings: DashboardSettings): Promise<Server> {
  const options = {
    page: renderPage(BUILT),
    uploadLimit: settings.uploadLimit,
    readUpload: uploadReader(board, settings),
  };
  const { port = DEFAULT_PORT } = settings;
  return servePage(board, { ...options, port }).catch((error: unknown) => {
    if (settings.port === undefined) return servePage(board, { ...options, port: 0 });
    throw new InputError(`cannot listen on port ${port} (${messageOf(error)}); choose another with --port`);
  });
}
